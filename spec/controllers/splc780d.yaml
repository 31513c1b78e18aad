# SPLC780D: Sunplus, preliminary version 0.1, 2003. Its init flows and its bus timing, but for one
# figure, are the HD44780U's.
format: 1
chip: SPLC780D
description: Sunplus's HD44780U-compatible controller
extends: hd44780u

oscillator: {min: 190 kHz, typical: 270 kHz, max: 350 kHz, source: SPLC780D p21-22}

timing:
  parallel-5v:
    read.data_delay: {max: 120 ns, source: SPLC780D p21-23}

instructions:
  source: SPLC780D p7
  clear_display:     {time: 1.52 ms}
  return_home:       {time: 1.52 ms}
  entry_mode:        {time: 38 us}
  display_control:   {time: 38 us}
  shift:             {time: 38 us}
  function_set:      {time: 38 us}
  set_cgram_address: {time: 38 us}
  set_ddram_address: {time: 38 us}
  read_status:       {time: 0 us}
  write_data:        {time: 38 us}
  read_data:         {time: 38 us}

power_on_waits:
  - {supply: {min: 4.5 V, max: 5.5 V}, wait: 15 ms, source: SPLC780D p10}
  - {supply: {min: 2.7 V, max: 4.5 V}, wait: 40 ms, source: SPLC780D p10}

rule_sources:
  init.sequence: SPLC780D p10-11
