# Any module on a T6963C, for when its own datasheet is not known. --size, --font and --ram-size
# set what the module's maker chose.
format: 1
name: t6963c
part_number: T6963C
description: Generic graphic module; --size sets the glass
extends: t6963c
buses: [8080]

glass: {size: 240x128, font: 8x8, source: assumed}
ram_size: {value: 32 KiB, source: assumed}

# Makers differ in the order of the pins, so none is given.

electrical:
  source: assumed; the RG160128A's levels
  supply: {min: 4.75 V, typical: 5.0 V, max: 5.25 V}
  input_high: 0.8 VDD
  input_low: 0.2 VDD

defect_classes:
  source: assumed; the levels that most module makers state
  major: {aql: 0.65}
  minor: {aql: 2.5}
