shell_lib = static_library(
  'shell',
  'shell.c',
  c_args: '-DTS_COMMAND="@0@"'.format(twinstomp.full_path()),
  dependencies: [test_dep, sndfile_dep, posix_dep],
)
shell_dep = declare_dependency(link_with: shell_lib, dependencies: [test_dep, sndfile_dep, posix_dep])

foreach name : ['carla', 'limits', 'pedal', 'presets', 'render', 'typing']
  test(
    name,
    executable('cli-' + name, name + '.c', dependencies: shell_dep),
    depends: [twinstomp, bundle],
    suite: 'cli',
    kwargs: cmocka_test,
  )
endforeach
