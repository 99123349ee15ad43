firmware_bundler = files('bundle.c')
firmware_sources = files('idea_fast.s', 'idea_compact.s', 'idea_multicycle.s')
