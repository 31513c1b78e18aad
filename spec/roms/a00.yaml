# Each row gives the text of the codes from its key on. ₀ to ₇ stand for the CGRAM characters.
# Text is one terminal cell wide, so ¤ stands for the kanji 千, 万 and 円, and ¹ for ⁻¹.
format: 1
name: A00
source: HD44780U p17; RW1063 p52
text:
  0x00: '₀₁₂₃₄₅₆₇₀₁₂₃₄₅₆₇'
  0x10: '                '
  0x20: ' !"#$%&''()*+,-./'
  0x30: '0123456789:;<=>?'
  0x40: '@ABCDEFGHIJKLMNO'
  0x50: 'PQRSTUVWXYZ[¥]^_'
  0x60: '`abcdefghijklmno'
  0x70: 'pqrstuvwxyz{|}→←'
  0x80: '                '
  0x90: '                '
  0xA0: ' ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ'
  0xB0: 'ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ'
  0xC0: 'ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ'
  0xD0: 'ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ'
  0xE0: 'αäβεμσρg√¹jˣ¢£ñö'
  0xF0: 'pqθ∞ΩüΣπx̄y¤¤¤÷ █'
drawings:
  0xE7: tall-g
  0xE9: inverse
  0xEA: tall-j
  0xF0: tall-p
  0xF1: tall-q
  0xF9: tall-y
  0xFA: 千
  0xFB: 万
  0xFC: 円
