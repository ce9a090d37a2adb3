fuzz_targets = static_library('fuzz-targets', 'targets.c', dependencies: studio)

test('fuzz', executable('test-fuzz', 'replay.c', link_with: fuzz_targets, dependencies: support,
    include_directories: '..'),
  suite: 'core', protocol: 'tap', env: environment, timeout: 400)

if get_option('fuzzers')
  executable('fuzzer', 'fuzzer.c', link_with: fuzz_targets, dependencies: studio,
    link_args: '-fsanitize=fuzzer')
endif
