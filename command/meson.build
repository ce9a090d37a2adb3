command_sources = files('main.c', 'complete.c', 'gimp-host.c', 'report.c', 'terminal.c')
json = dependency('json-glib-1.0', include_type: 'system')

if host_machine.system() == 'windows'
  # GCC does not align Windows' stack for AVX, so the assembler must not count on that.
  avx2_core = static_library('latitude-core-avx2', core_sources, shipped_presets,
    c_args: ['-march=x86-64-v3', '-Wa,-muse-unaligned-vector-move'],
    include_directories: core_include, dependencies: libraries)
  foreach name, build : {'baseline': core_library, 'avx2': avx2_core}
    shared_library('latitude-' + name, command_sources, name_prefix: '', link_with: build,
      c_args: '-Dmain=__declspec(dllexport) lat_command_main', include_directories: core_include,
      dependencies: [libraries, json], install: true)
  endforeach
  command = executable('latitude-batch', 'launcher-windows.c', install: true)
else
  command = executable('latitude-batch', command_sources, dependencies: [core, json], install: true)
endif
install_man('latitude-batch.1')
install_data('completion.bash', rename: 'latitude-batch',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions')
