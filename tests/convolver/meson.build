if 'convolver' not in effect_names
  subdir_done()
endif

measured_room = '/usr/share/jconvolver/config-files/demo-reverbs/street2-L.wav'
fixture_deps = [test_dep, response_dep]
fixture_dep = declare_dependency(
  link_with: static_library('fixture', 'fixture.c', dependencies: fixture_deps),
  dependencies: fixture_deps,
)

convolver_tests = {
  'accuracy': [],
  'fft': dependency('kissfft-float'),
}

foreach name, extra_deps : convolver_tests
  program = executable(
    'test-' + name,
    name + '.c',
    c_args: dispatch_args + location_args + [
      '-D_DEFAULT_SOURCE',
      '-DTS_MEASURED_ROOM="@0@"'.format(measured_room),
    ],
    dependencies: [fixture_dep, extra_deps],
  )
  test(name, program, suite: 'convolver', depends: [bundle, twinstomp], kwargs: cmocka_test)
endforeach
