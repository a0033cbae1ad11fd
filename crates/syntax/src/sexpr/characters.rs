//! The characters that PDFs, word processors and input methods put in place of plain ones.

/// Whether the character takes no room on screen, so that the user cannot have meant anything by it.
pub fn is_invisible(c: char) -> bool {
    matches!(
        c,
        '\0' | '\u{1a}'
            | '\u{ad}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{2069}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}'
    )
}

pub fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The ASCII character that `c` looks like, or else `c`.
#[inline]
pub fn plain(c: char) -> char {
    let shifted = |first: u8, offset: u32| char::from(first + offset as u8);
    let code = u32::from(c);
    match c {
        _ if c.is_ascii() => c,
        '！'..='～' => shifted(b'!', code - 0xff01),
        '‐'..='―' | '−' | '⁃' | '˗' | '﹘' | '﹣' | '➖' => '-',
        '∗' | '×' | '·' | '⋅' | '∙' | '⁎' | '✕' | '✱' | '⋆' => '*',
        '÷' | '∕' | '⁄' => '/',
        '˜' | '∼' | '〜' => '~',
        '‘' | '’' | '‚' | '‛' | '´' | '′' | 'ʼ' => '\'',
        '“' | '”' | '„' | '‟' | '«' | '»' => '"',
        '、' => ',',
        '。' => '.',
        '【' => '[',
        '】' => ']',
        // The bold, italic and typewriter alphabets of mathematics, 52 letters or 10 digits each.
        '\u{1d400}'..='\u{1d6a3}' => match (code - 0x1d400) % 52 {
            letter @ 0..26 => shifted(b'A', letter),
            letter => shifted(b'a', letter - 26),
        },
        '\u{1d7ce}'..='\u{1d7ff}' => shifted(b'0', (code - 0x1d7ce) % 10),
        _ => c,
    }
}

/// A word in plain characters.
pub fn plain_word(word: &str) -> String {
    let mut text = String::with_capacity(word.len());
    for c in word.chars().filter(|&c| !is_invisible(c)) {
        match c {
            'ﬀ' => text.push_str("ff"),
            'ﬁ' => text.push_str("fi"),
            'ﬂ' => text.push_str("fl"),
            'ﬃ' => text.push_str("ffi"),
            'ﬄ' => text.push_str("ffl"),
            'ﬅ' | 'ﬆ' => text.push_str("st"),
            // The subscript of NE₁. After a digit it would be a base.
            '₀'..='₉' if text.starts_with(char::is_alphabetic) => {
                text.push(char::from(b'0' + (u32::from(c) - 0x2080) as u8));
            }
            _ => text.push(plain(c)),
        }
    }
    text
}
