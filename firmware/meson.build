# The drivers and the core are cross-compiled once, into one object. With the linker script,
# presets.c and the core's headers it makes the kit from which tools/image links each image.

# Soft float turns any floating point into calls, which the linker script refuses.
pedal_cpu_args = ['-mcpu=cortex-m7', '-mthumb', '-mfloat-abi=soft']
pedal_args = pedal_cpu_args + strict_warnings + [
  '-std=c11',
  '-O2',
  '-DNDEBUG',
  '-Wall',
  '-Wextra',
  '-Wpedantic',
  '-ffunction-sections',
  '-fdata-sections',
  '-fno-delete-null-pointer-checks', # ITCM starts at address 0.
  '-I' + meson.project_source_root(),
] + (get_option('werror') ? ['-Werror'] : [])

firmware_sources = files(
  'drivers/audio.c',
  'drivers/boot.c',
  'drivers/clock.c',
  'drivers/codec.c',
  'drivers/cpu.c',
  'drivers/dma.c',
  'drivers/i2c.c',
  'drivers/led.c',
  'drivers/pad.c',
  'drivers/sai.c',
  'drivers/timer.c',
  'main.c',
  'player.c',
)

pedal_objects = []
foreach source : firmware_sources + core_sources
  object = '@0@'.format(source).underscorify() + '.o'
  pedal_objects += custom_target(
    object,
    input: source,
    output: object,
    depfile: object + '.d',
    command: [arm_gcc, pedal_args, '-MD', '-MF', '@DEPFILE@', '-c', '@INPUT@', '-o', '@OUTPUT@'],
  )
endforeach

pedal_kit_dir = get_option('datadir') / 'twinstomp' / 'firmware'
pedal_kit = [
  custom_target(
    input: pedal_objects,
    output: 'pedal.o',
    command: [arm_gcc, pedal_cpu_args, '-nostdlib', '-r', '@INPUT@', '-o', '@OUTPUT@'],
    install: true,
    install_dir: pedal_kit_dir,
  ),
]
foreach name : ['teensy40.ld', 'presets.c']
  pedal_kit += fs.copyfile(name, install: true, install_dir: pedal_kit_dir)
endforeach

core_dir = meson.project_source_root() / 'common'
install_subdir(core_dir, install_dir: pedal_kit_dir, exclude_files: ['meson.build', 'dsp/meson.build'])
run_command('ln', '-sfn', core_dir, meson.current_build_dir() / 'common', check: true)

# An empty header, by which whatever links tools/image also builds the kit.
pedal_kit_stamp = custom_target(output: 'kit.h', depends: pedal_kit, command: ['touch', '@OUTPUT@'])
