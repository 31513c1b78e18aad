# Each row gives the text of the codes from its key on. A code is ASCII less 0x20, and ▒ stands for
# a character that comes from RAM.
# The order of the accented letters at 0x60 to 0x7F has not been checked against a chart.
format: 1
name: Font-01
source: T6963C p27, ROM code 0101, for 0x00 to 0x5F; RG160128A 6-16
text:
  0x00: ' !"#$%&''()*+,-./'
  0x10: '0123456789:;<=>?'
  0x20: '@ABCDEFGHIJKLMNO'
  0x30: 'PQRSTUVWXYZ[\]^_'
  0x40: '`abcdefghijklmno'
  0x50: 'pqrstuvwxyz{|}~ '
  0x60: 'ÇüéâäàåçêëèïîìÄÅ'
  0x70: 'ÉæÆôöòûùÿÖÜ¢£¥₧ƒ'
  0x80: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0x90: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xA0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xB0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xC0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xD0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xE0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
  0xF0: '▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒▒'
