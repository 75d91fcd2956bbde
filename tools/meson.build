foreach folder : ['ttl', 'measure', 'audio', 'host', 'sources', 'export', 'image', 'emulator', 'analyze', 'arduino', 'cli', 'demo']
  wanted = folder in ['image', 'emulator', 'demo'] ? with_pedal : with_command
  if wanted
    subdir(folder)
  endif
endforeach
