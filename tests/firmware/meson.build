rig_deps = [test_dep, image_dep, emulator_dep]
rig_lib = static_library('rig', 'rig.c', dependencies: rig_deps)

foreach name : ['image', 'model', 'pedal']
  program = executable('test_' + name, 'test_@0@.c'.format(name), link_with: rig_lib, dependencies: rig_deps)
  test(name, program, suite: 'firmware', kwargs: cmocka_test)
endforeach
