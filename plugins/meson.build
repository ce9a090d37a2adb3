plugin_sources = files(
  'batch.c',
  'caller.c',
  'describe.c',
  'develop.c',
  'drawables.c',
  'file-handlers.c',
  'filters.c',
  'gain-map.c',
  'images.c',
  'merge-files.c',
  'merge-layers.c',
  'merge-output.c',
  'profiles.c',
  'record.c',
  'registry.c',
  'stack.c',
)
plugin_include = include_directories('.')

plugins = {}
if hosts.has_key('2')
  plugins += {'2': executable('latitude', plugin_sources, ui_sources, 'gimp2/host.c', 'gimp2/main.c',
    include_directories: [plugin_include, ui_include, 'gimp2'],
    c_args: '-DLAT_BUILT_LOCALES="../po"', dependencies: [core, hosts['2']['library']],
    win_subsystem: 'windows', install: true, install_dir: hosts['2']['folder'])}
endif
if hosts.has_key('3')
  subdir('gimp3/latitude')
endif
