modules_dir = get_option('libdir') / 'ossl-modules'

provider = shared_module('ideaasip', 'ciphers.c', 'provider.c',
  name_prefix: '', gnu_symbol_visibility: 'hidden', link_args: embedding_link_args,
  dependencies: [ideaasip_static_dep, libcrypto],
  install: true, install_dir: modules_dir)

configure_file(input: 'ideaasip.cnf.in', output: 'ideaasip.cnf',
  configuration: {'MODULE': get_option('prefix') / modules_dir / 'ideaasip.so'},
  install_dir: get_option('datadir') / 'ideaasip')

# The same for use straight from the build folder.
configure_file(input: 'ideaasip.cnf.in', output: 'uninstalled.cnf',
  configuration: {'MODULE': provider.full_path()})
