testbed_deps = [test_dep, image_dep, emulator_dep, sndfile_dep]
testbed_lib = static_library('testbed', 'testbed.c', dependencies: testbed_deps)

foreach name : ['emulate', 'image', 'model', 'pedal']
  program = executable(
    'test_' + name,
    'test_@0@.c'.format(name),
    link_with: testbed_lib,
    dependencies: testbed_deps,
  )
  test(name, program, suite: 'firmware', depends: twinstomp, kwargs: cmocka_test)
endforeach
