//! Files as editors save them: any of the usual encodings, with any line ending.

use lockstep_base::Invariant;
use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::Diagnostic;

/// No file larger than this decodes to a text within [`MAX_SOURCE_BYTES`], so there is no need to read further.
pub const MAX_FILE_BYTES: usize = 4 * MAX_SOURCE_BYTES + 4;

/// The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, with `\n` for each line ending.
///
/// ```
/// // A byte-order mark, then "5" and CR LF in UTF-16.
/// let saved = b"\xff\xfe5\0\r\0\n\0";
/// assert_eq!(lockstep_core::decode_text(saved).as_deref(), Ok("5\n"));
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(lockstep_base::diagnostic::too_long());
    }
    if let Some((_, kind)) = DOCUMENTS.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(not_text(kind));
    }
    let text = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf_32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf_32(rest, u32::from_be_bytes),
        [0xff, 0xfe, rest @ ..] => utf_16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf_16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] => Some(eight_bit(rest)),
        // Without a mark, UTF-16 shows in the zero half of each ASCII character.
        _ if mostly_zero(bytes, 1) => utf_16(bytes, u16::from_le_bytes),
        _ if mostly_zero(bytes, 0) => utf_16(bytes, u16::from_be_bytes),
        _ => Some(eight_bit(bytes)),
    };
    let text = text.ok_or_else(|| not_text("cut short or damaged"))?;
    let text =
        without_colours(text.trim_end_matches('\0')).replace("\r\n", "\n").replace('\r', "\n");
    match text.len() {
        _ if text.contains('\0') => Err(not_text("binary")),
        0..=MAX_SOURCE_BYTES => Ok(text),
        _ => Err(lockstep_base::diagnostic::too_long()),
    }
}

const DOCUMENTS: &[(&[u8], &str)] = &[
    (b"%PDF-", "a PDF"),
    (b"PK\x03\x04", "a zip archive or a word processor's document"),
    (b"\xd0\xcf\x11\xe0", "a word processor's document"),
    (b"{\\rtf", "in Rich Text Format"),
    (b"#reader(lib\"read.ss\"\"wxme\")", "in DrRacket's format for files with pictures"),
];

/// A file that was saved from a terminal may hold its colour codes.
fn without_colours(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let mut plain = parts.next().since("splitting gives at least one part").to_owned();
    for part in parts {
        match part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m') {
            Some(rest) => plain += rest,
            None => plain.extend(["\x1b[", part]),
        }
    }
    plain
}

fn not_text(kind: &str) -> Diagnostic {
    Diagnostic::new(format!("this file is {kind}")).with_help("save the program as plain text")
}

fn mostly_zero(bytes: &[u8], half: usize) -> bool {
    let zeros = bytes.iter().skip(half).step_by(2).filter(|&&byte| byte == 0).count();
    bytes.len().is_multiple_of(2) && zeros > bytes.len() / 8
}

fn utf_16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect()
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Option<String> {
    let (units, []) = bytes.as_chunks() else { return None };
    units.iter().copied().map(unit).map(char::from_u32).collect()
}

/// UTF-8 wherever it is valid, and Windows-1252 for any other byte, since pasting mixes the two.
///
/// `encoding_rs` would do the second, but would bring every other encoding's tables into the page.
fn eight_bit(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let windows_1252 =
        |&byte: &u8| FROM_0X80.chars().nth(usize::from(byte & 0x7f)).unwrap_or(char::from(byte));
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(windows_1252));
    }
    text
}
