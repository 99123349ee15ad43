cmocka = dependency('cmocka', required: get_option('tests'))
gcrypt = dependency('libgcrypt', required: get_option('tests'))
threads = dependency('threads')
if not (cmocka.found() and gcrypt.found())
  subdir_done()
endif

subdir('benchmark')
