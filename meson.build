project('latitude', 'c',
  version: '1.2.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>= 0.62',
  default_options: ['buildtype=release', 'c_std=gnu11', 'warning_level=2'])

cc = meson.get_compiler('c')

# The first two let branches and square roots vectorise, and keep the NaN guards that -ffast-math
# would delete. The third allows fused multiply-add, where the processor has it.
add_project_arguments('-fno-math-errno', '-fno-trapping-math', '-ffp-contract=fast', language: 'c')

# GCC 12 takes a function that has clones for a local variable.
add_project_arguments(cc.get_supported_arguments('-Wno-dangling-pointer'), language: 'c')

# Clang 14 takes a variable that is there for its cleanup to be unused.
if cc.get_id() == 'clang'
  add_project_arguments('-Wno-unused-variable', language: 'c')
endif

gegl = dependency('gegl-0.4', include_type: 'system')
libraries = [gegl, cc.find_library('m')]
foreach name : ['gio-2.0', 'gexiv2', 'lcms2', 'fftw3', 'fftw3f', 'gsl', 'libjpeg', 'libpng',
                'libtiff-4', 'libraw']
  libraries += dependency(name, include_type: 'system')
endforeach
libraries += [
  dependency('OpenEXR', version: '>= 3.1', include_type: 'system'),
]

if host_machine.system() == 'windows'
  libraries += dependency('intl')
endif

config = configuration_data()
foreach feature, name : {'lensfun': 'lensfun', 'avif': 'libavif', 'heif': 'libheif'}
  library = dependency(name, include_type: 'system', required: get_option(feature))
  config.set('LAT_HAS_' + feature.to_upper(), library.found())
  libraries += library
endforeach

prefix = get_option('prefix')

# Each GIMP that is here gets its plug-in.
hosts = {}
foreach version, oldest : {'2': '2.10.10', '3': '3.0.0'}
  library = dependency('gimpui-@0@.0'.format(version), version: '>= ' + oldest,
    include_type: 'system', required: get_option('gimp').disabled() ? get_option('gimp') : false)
  if library.found()
    folder = get_option(version == '2' ? 'gimp_plugin_dir' : 'gimp3_plugin_dir')
    if folder == ''
      folder = dependency('gimp-@0@.0'.format(version)).get_variable('gimplibdir') / 'plug-ins'
    endif
    hosts += {version: {'library': library, 'folder': folder / 'latitude'}}
  endif
endforeach
if hosts.keys().length() == 0 and get_option('gimp').enabled()
  error('Latitude needs the development files of GIMP 2.10 or GIMP 3; ./quickstart installs them.')
endif

operation_dir = get_option('gegl_plugin_dir')
if operation_dir == ''
  operation_dir = gegl.get_variable('pluginsdir')
endif

config.set_quoted('GETTEXT_PACKAGE', meson.project_name())
config.set_quoted('LAT_VERSION', meson.project_version())
config.set_quoted('LAT_LOCALE_DIR', prefix / get_option('localedir'))

configure_file(output: 'config.h', configuration: config)
root_include = include_directories('.')

subdir('common')
subdir('ui')
subdir('plugins')
if get_option('gimp').allowed()
  subdir('operations')
endif
subdir('command')
subdir('po')
subdir('tools')
if get_option('tests')
  subdir('tests')
endif
