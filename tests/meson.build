samples = meson.current_source_dir() / 'samples'
environment = {
  'LATITUDE_BUILD': meson.project_build_root(),
  # Real photographs, for the tests that can use some; they skip when the folder is absent.
  'LATITUDE_PHOTOS': meson.project_source_root() / '..' / 'shared' / 'photos',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp',
}

places = ['-DSAMPLES="@0@"'.format(samples),
          '-DREFERENCES="@0@"'.format(meson.current_source_dir() / 'references')]
support = declare_dependency(
  link_whole: static_library('support', 'core/support.c', 'core/support-files.c', dependencies: studio,
    c_args: places),
  dependencies: studio, compile_args: places)

# The slowest first, so that the others fill in beside them.
slow = ['tone', 'directions', 'batch', 'merge', 'safety', 'alignment', 'cards', 'finish', 'faults', 'field',
        'ghosts', 'calibration', 'exports', 'raw', 'flare-kinds', 'flare', 'look', 'papers', 'gain-map',
        'by-hand']
foreach name : slow + ['references', 'files', 'card', 'operators', 'thresholds', 'standards', 'frames',
                       'settings', 'tags', 'image', 'formats', 'foreign-files', 'base', 'plain-streams',
                       'edits', 'plain', 'tools', 'sequence']
  test(name, executable('test-' + name, 'core' / name + '.c', dependencies: support),
    suite: name in slow ? ['core', 'slow'] : 'core', protocol: 'tap', env: environment, depends: command,
    timeout: 400)
endforeach

fixtures = executable('write-fixtures', 'gimp/write-fixtures.c', dependencies: core)
xvfb_run = find_program('xvfb-run', required: false)
foreach version, plugin : plugins
  in_gimp = environment + {'LATITUDE_GIMP': version, 'LATITUDE_PLUGIN': plugin.full_path()}
  needed = [plugin, command, operations, translations, shoot_bracket, fixtures,
    executable('drag-source' + version, 'dialogs/drag-source.c', dependencies: hosts[version]['library'])]
  foreach name : ['procedures', 'files', 'commands']
    test(name, find_program('gimp' / name + '.sh'), suite: ['gimp', 'gimp' + version],
      protocol: 'tap', priority: 1, env: in_gimp, depends: needed, timeout: 400)
  endforeach
  foreach name : xvfb_run.found() ? ['whole-card', 'dialogs', 'tasks'] : []
    # Xvfb would reset when its only client left, and drop a window manager that was connecting.
    test(name, xvfb_run, suite: ['dialogs', 'gimp' + version], protocol: 'tap', priority: 2,
      args: ['-a', '-s', '-screen 0 1366x768x24 -noreset', files('dialogs' / name + '.sh')],
      env: in_gimp, depends: needed, timeout: 400)
  endforeach
endforeach

# A locale with decimal commas, made here since a system need not have one.
add_test_setup('german', exe_wrapper: [find_program('in-german'), meson.current_build_dir()])

if host_machine.system() == 'linux'
  timer = executable('timer', 'benchmark.c', dependencies: studio)
  benchmark('growth', timer, args: 'growth', timeout: 1800, verbose: true)
  benchmark('stages', timer, timeout: 1800, verbose: true)
  benchmark('window', executable('window-timer', 'benchmark-window.c', dependencies: studio),
    timeout: 1800, verbose: true)
endif

subdir('fuzz')
