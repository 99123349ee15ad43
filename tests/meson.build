cmocka = dependency('cmocka', required: get_option('tests'))
gcrypt = dependency('libgcrypt', required: get_option('tests'))
# The suites replace functions with the linker's --wrap, and look into /proc.
if not (cmocka.found() and gcrypt.found()) or host_machine.system() != 'linux'
  subdir_done()
endif

top = meson.project_source_root()
sanitized = get_option('b_sanitize') != 'none'
# What inspects a process from outside needs it plain and on this machine.
inspectable = not sanitized and not meson.is_cross_build()
test_includes = [library_includes, include_directories('.', 'support')]

generator_dep = declare_dependency(include_directories: test_includes,
  link_with: static_library('generate', 'support/generate.c', 'support/bodies.c', include_directories: test_includes),
  dependencies: ideaasip_static_dep)
suite_dep = declare_dependency(
  link_with: static_library('suite', 'support/suite.c', 'support/main.c',
    include_directories: test_includes, dependencies: cmocka),
  dependencies: [generator_dep, cmocka, gcrypt, threads])

# Each suite is FOLDER/test_NAME.c. `wrap` lists the functions that it replaces at link time.
suites = {
  'platform/pool': {'wrap': ['asip_guarded_allocate', 'asip_guarded_free', 'asip_guarded_lock_again',
    'asip_lock', 'asip_unlock']},
  'platform/first_use': {'wrap': ['sodium_init']},
  'isa/instructions': {},
  'isa/multi_cycle': {},
  'isa/multiply': {},
  'image/formats': {},
  'asm/cases': {},
  'asm/language': {},
  'asm/messages': {},
  'trace/analysis': {},
  'engines/vectors': {},
  'check/twin': {'wrap': ['asip_twin_avx2']},
  'check/second_opinion': {},
  'core/api': {},
  'core/checking': {},
  'core/other_ciphers': {'wrap': ['asip_device_engine_open', 'asip_step_engine_open', 'asip_lanes_engine_open']},
  'core/wrong_kernels': {'wrap': ['asip_twin_blocks', 'asip_fused_avx2', 'asip_fused_avx512']},
  'core/programs': {'wrap': ['asip_trace_build', 'asip_cpu_predecode', 'asip_answers_make']},
  'core/threads': {},
  'core/scarcity': {'wrap': ['malloc', 'calloc', 'realloc', 'free', 'sodium_malloc', 'sodium_free',
    'asip_pool_take', 'asip_pool_release']},
  'secrets/slots': {'wrap': ['asip_pool_take', 'asip_pool_release', 'asip_keyed_engine_run']},
  'modes/paddings': {},
  'modes/streams': {},
  'modes/many_keys': {'wrap': ['asip_keyed_engine_run']},
  'cpu/cpu': {},
  'device/driver': {},
  'device/model': {},
  'device/orders': {},
  'device/polling': {},
  'device/serial': {},
  'device/sharing': {},
  'device/signatures': {},
  'device/mapping': {'wrap': ['open64', 'fstat64']},
}
stored_v1 = import('fs').copyfile('engines/stored/v1.translation', 'stored_v1.c')
if meson.can_run_host_binaries()
  translated = {}
  foreach name : ['speck', 'deep_stack', 'long_job']
    translated += {name: custom_target(input: 'firmware' / name + '.s', output: name + '.c',
      command: [cli, 'translate', '@INPUT@', '--name', name, '-o', '@OUTPUT@'])}
  endforeach
  random_translations = custom_target('random firmware in C', output: 'random_translations.c',
    command: [executable('write_translations', 'engines/write_translations.c', dependencies: generator_dep), '@OUTPUT@'])
  translated_bodies = custom_target('random bodies in C', output: 'translated_bodies.c', capture: true,
    command: executable('write_bodies', 'isa/write_bodies.c', dependencies: generator_dep))
  suites += {'isa/user': {'sources': translated_bodies}}
  suites += {'engines/agreement': {'sources': [random_translations, translated['speck'],
    translated['long_job'], stored_v1]}}
endif
if inspectable
  # A user may well compile a translation without optimisation.
  unoptimised = declare_dependency(link_with: static_library('unoptimised', translated['speck'],
    include_directories: public_includes, override_options: ['optimization=0']))
  suites += {
    'platform/unloading': {'depends': shared_ideaasip},
    'core/fences': {'wrap': ['malloc', 'calloc', 'realloc', 'free', 'asip_pool_take', 'asip_pool_release']},
    'secrets/calls': {},
    'secrets/wiping': {},
    'secrets/stack': {'sources': [translated['deep_stack'], stored_v1], 'dependencies': unoptimised,
      'wrap': ['asip_keyed_engine_run']},
  }
endif
valgrind = find_program('valgrind', required: false)
if inspectable and valgrind.found() and cc.has_header('valgrind/memcheck.h')
  suites += {'secrets/constant_time': {'wrap': ['asip_declassify'], 'under': valgrind}}
endif
if libcrypto.found()
  subdir('openssl')
endif

test_env = environment({
  'CMOCKA_MESSAGE_OUTPUT': 'TAP',
  'IDEAASIP_BUILD': meson.project_build_root(),
  'IDEAASIP_LIBRARY': shared_ideaasip.full_path(),
  'IDEAASIP_SANITIZED': sanitized.to_string(),
  'PYTHONDONTWRITEBYTECODE': '1',
  'ASAN_OPTIONS': 'exitcode=99',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1:exitcode=99',
})
cmocka_env = test_env
cmocka_env.set('OPENSSL_CONF', meson.project_build_root() / 'bindings/openssl/uninstalled.cnf')
# Only tally.py reads the TAP: meson would take cmocka's way of writing a skip for a failure.
as_cmocka = {'workdir': top, 'env': cmocka_env, 'timeout': 600}

suite_programs = []
foreach name, suite : suites
  link_args = []
  foreach function : suite.get('wrap', [])
    link_args += '-Wl,--wrap=' + function
  endforeach
  # Optimising the suites' translations takes minutes for a CPU without vectors, or with sanitizers.
  level = '2'
  if 'sources' in suite and not inspectable
    level = sanitized ? '0' : 'g'
  endif
  program = executable('test_' + name.split('/')[1],
    name.replace('/', '/test_') + '.c', suite.get('sources', []),
    dependencies: [suite_dep, suite.get('dependencies', [])], link_args: link_args,
    c_args: 'wrap' in suite ? no_lto : [], override_options: ['optimization=' + level])
  suite_programs += program
  if 'under' in suite
    test(name, suite['under'], args: ['-q', '--error-exitcode=1', program], kwargs: as_cmocka)
  else
    test(name, program, depends: suite.get('depends', []), kwargs: as_cmocka)
  endif
  if name == 'isa/multiply'
    test('isa/multiply-all', program, args: 'all', suite: 'slow', priority: 1, kwargs: as_cmocka)
  endif
endforeach

# Each of these is FOLDER/test_NAME.py.
scripts = ['cli/crypt', 'cli/output', 'cli/access', 'cli/names', 'cli/layout']
scripts += ['cli/verilog', 'cli/compare', 'cli/jobs', 'cli/encodings', 'cli/manners']
scripts += ['cli/other_ciphers', 'cli/workbench', 'cli/debug', 'cli/reports', 'examples/examples']
scripts += ['faults/rules', 'release/tally']
scripts += hashes.found() ? ['cli/open', 'cli/open_openssl'] : []
scripts += zlib.found() and bzip2.found() ? ['cli/open_pgp', 'cli/open_keys'] : []
scripts += inspectable and zlib.found() and bzip2.found() ? ['cli/secrets'] : []
slow_scripts = []
if inspectable
  scripts += python_headers.found() ? ['python/cipher', 'python/cpu', 'python/firmware', 'python/pep272'] : []
  scripts += python_headers.found() ? ['python/power'] : []
  scripts += ['openssl/interop', 'release/abi', 'release/exhaustive', 'release/layers', 'release/manual']
  scripts += ['openssl/old_programs', 'release/links', 'release/reference']
  scripts += host_machine.cpu_family() == 'x86_64' ? ['platform/small'] : []
  slow_scripts = ['release/packages', 'release/planted', 'release/two_files']
endif

subdir('cli')

pytest = import('python').find_installation(modules: ['pytest', 'pexpect'], required: false)
libraries = [libideaasip.get_shared_lib(), libideaasip.get_static_lib()]
python_test_depends = [cli, cli_test_programs, libraries]
python_test_depends += python_headers.found() ? python_module : []
python_test_depends += libcrypto.found() ? [provider, idea_h_library] : []
foreach name : pytest.found() and not meson.is_cross_build() ? scripts + slow_scripts : []
  test(name, pytest, args: ['-m', 'pytest', '-q', 'tests' / name.replace('/', '/test_') + '.py'],
    depends: {'release/abi': libraries, 'release/two_files': [cli, suite_programs]}.get(name,
      [python_test_depends, examples]),
    suite: name in slow_scripts ? 'slow' : [], priority: name in slow_scripts ? 2 : 0,
    workdir: top, env: test_env, timeout: 1200)
endforeach

summary({
  'command, bindings and manual (pytest, pexpect)': pytest.found(),
  'constant time (Valgrind)': 'secrets/constant_time' in suites,
  'ideaasip open (libcrypto)': hashes.found(),
  'OpenSSL provider': libcrypto.found(),
  'Python package': python_headers.found(),
  'Verilog processors (Verilator)': has_rtl,
}, section: 'Optional suites', bool_yn: true)

if has_rtl
  subdir('rtl')
endif
executable('uio_guest', 'device/uio_guest.c', dependencies: ideaasip_static_dep, build_by_default: false)
executable('faults_probe', 'faults/probe.c', dependencies: suite_dep, c_args: no_lto,
  link_args: '-Wl,--wrap=asip_load_test', build_by_default: false)
subdir('fuzz')
subdir('benchmark')
