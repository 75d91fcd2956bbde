effect_names = []
effect_sources = []
foreach line : fs.read('effects/registry.def').split('\n')
  if line.startswith('TS_')
    name = line.split('(')[1].split(')')[0]
    effect_names += name
    effect_sources += files('effects' / name + '.c')
  endif
endforeach

subdir('dsp')

core_sources = dsp_sources + effect_sources + files(
  'arena.c',
  'assignment.c',
  'bank.c',
  'chain.c',
  'control.c',
  'glide.c',
  'instance.c',
  'mixer.c',
  'preset.c',
  'registry.c',
  'tempo.c',
)

# Choosing AVX2 at load time takes GCC's function clones and glibc's loader. A sanitised build
# goes without, and so tests the portable code.
dispatch_args = []
if (
  host_machine.cpu_family() == 'x86_64'
  and cc.get_id() == 'gcc'
  and cc.version().version_compare('>=12')
  and cc.has_function_attribute('ifunc')
  and get_option('b_sanitize') == 'none'
)
  dispatch_args = ['-DTS_DISPATCH_AVX2']
endif

core_lib = static_library(
  'core',
  core_sources,
  c_args: dispatch_args,
  include_directories: root_include,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
core_dep = declare_dependency(link_with: core_lib, include_directories: root_include)
