# GIMP 3 takes a plug-in only from a folder of the same name, so it is built in one.
plugins += {'3': executable('latitude', plugin_sources, ui_sources, '../host.c', '../main.c',
  include_directories: [plugin_include, ui_include, '..'],
  c_args: '-DLAT_BUILT_LOCALES="../../../po"', dependencies: [core, hosts['3']['library']],
  win_subsystem: 'windows', install: true, install_dir: hosts['3']['folder'])}
