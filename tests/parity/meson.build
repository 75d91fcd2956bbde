trip_lib = static_library('trip', 'trip.c', dependencies: [test_dep, round_trip_dep])
trip_dep = declare_dependency(link_with: trip_lib, dependencies: [test_dep, round_trip_dep])

foreach name : ['chains', 'plugins']
  program = executable(
    'test-' + name,
    name + '.c',
    c_args: location_args + ['-DTS_DEMO="@0@"'.format(demo.full_path())],
    dependencies: trip_dep,
  )
  test(name, program, suite: 'parity', depends: [bundle, twinstomp, demo], kwargs: cmocka_test)
endforeach
