# Each row gives the text of the codes from its key on. ▒ stands for a character that comes from
# RAM. No legible chart of 0x40 to 0x7F was to hand, so those codes show as unknown.
format: 1
name: Font-02
source: RG160128A 6-16; the T6963C's ROM code 0201
text:
  0x00: ' !"#$%&''()*+,-./'
  0x10: '0123456789:;<=>?'
  0x20: '@ABCDEFGHIJKLMNO'
  0x30: 'PQRSTUVWXYZ[\]^_'
  0x80: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0x90: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xA0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xB0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xC0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xD0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xE0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xF0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
