//! Links that a program makes.
//!
//! Format 1 is `1-`, the deflated fields in base64url, then a CRC-32 of all that in hex. Before
//! deflation each key and each value is its length in bytes, a colon and its text.
//!
//! Format 2 starts `2-NAME-`, and is deflated as if that [base](super::bases) had come just before
//! the fields. What a definition shares with the base then takes next to no room.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use lockstep_base::diagnostic::Diagnostic;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::deflate::core::{
    CompressorOxide, TDEFLFlush, compress_to_output, create_comp_flags_from_zip_params,
};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use super::fields::Fields;
use super::{MAX_UNPACKED_BYTES, bases, refusal, too_large};

const CHECKSUM_DIGITS: usize = 8;
const LEVEL: u8 = 6;
/// Past this size nobody sends a link by hand, and the page's address must not be slow to make.
const QUICK_BYTES: usize = 32 << 10;

/// Uses format 2 only where that is shorter, so that most links open in earlier releases too.
pub(super) fn pack(fields: &Fields) -> Result<String, Diagnostic> {
    let texts = fields.iter().flat_map(|(key, value)| [key, value]);
    let payload: String = texts.map(|text| format!("{}:{text}", text.len())).collect();
    if payload.len() > MAX_UNPACKED_BYTES {
        return Err(refusal("this is too much for a link, whose limit is 1 MB"));
    }
    let is_large = payload.len() > QUICK_BYTES;
    let deflated = compress_to_vec(payload.as_bytes(), if is_large { 1 } else { LEVEL });
    let mut body = format!("1-{}", BASE64.encode(deflated));

    let definition = fields.iter().find(|(key, _)| key == "definition" && !is_large);
    if let Some(base) = definition.and_then(|(_, text)| bases::nearest(text)) {
        let edits =
            format!("2-{}-{}", base.name, BASE64.encode(deflate_after(base.text, &payload)));
        if edits.len() < body.len() {
            body = edits;
        }
    }
    Ok(format!("{body}{}", checksum(&body)))
}

/// Deflates the two as one stream, and keeps only the part that comes after the base.
fn deflate_after(base: &str, payload: &str) -> Vec<u8> {
    let mut compressor =
        CompressorOxide::new(create_comp_flags_from_zip_params(LEVEL.into(), 0, 0));
    compress_to_output(&mut compressor, base.as_bytes(), TDEFLFlush::Sync, |_| true);
    let mut deflated = Vec::new();
    compress_to_output(&mut compressor, payload.as_bytes(), TDEFLFlush::Finish, |bytes| {
        deflated.extend_from_slice(bytes);
        true
    });
    deflated
}

/// Puts the base back in front, as a block that is stored and not compressed.
fn inflate_after(base: &str, deflated: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let length = u16::try_from(base.len()).map_err(|_| damaged())?;
    let header = [&[0][..], &length.to_le_bytes(), &(!length).to_le_bytes()].concat();
    let stream = [&header, base.as_bytes(), deflated].concat();
    match decompress_to_vec_with_limit(&stream, base.len() + MAX_UNPACKED_BYTES) {
        Ok(mut whole) => Ok(whole.split_off(base.len())),
        Err(error) if error.status == TINFLStatus::HasMoreOutput => Err(too_large()),
        Err(_) => Err(damaged()),
    }
}

/// The digits before the first `-`.
pub(super) fn version(fragment: &str) -> Option<&str> {
    let (digits, _) = fragment.split_once('-')?;
    ((1..=3).contains(&digits.len()) && digits.bytes().all(|b| b.is_ascii_digit()))
        .then_some(digits)
}

pub(super) fn unpack(fragment: &str) -> Result<Fields, Diagnostic> {
    let fragment = unwrapped(fragment);
    match version(&fragment) {
        Some("1" | "2") => {}
        Some(other) => return Err(too_new(&format!("is in format {other}"))),
        None if fragment == "1" || fragment == "2" => return Err(truncated()),
        None => {
            return Err(refusal("this link holds no program")
                .with_help("it may be truncated: the program is the part after the `#`"));
        }
    }
    let (body, sum) = fragment.split_at(fragment.len().saturating_sub(CHECKSUM_DIGITS));
    if sum != checksum(body) {
        return Err(truncated());
    }
    let (base, encoded) = match body.split_once('-').ok_or_else(damaged)? {
        ("1", encoded) => ("", encoded),
        (_, rest) => {
            let (name, encoded) = rest.split_once('-').ok_or_else(damaged)?;
            let base =
                bases::named(name).ok_or_else(|| too_new("builds on an unknown definition"))?;
            (base.text, encoded)
        }
    };
    let payload = inflate_after(base, &BASE64.decode(encoded).map_err(|_| damaged())?)?;
    str::from_utf8(&payload).ok().and_then(split_fields).ok_or_else(damaged)
}

/// The fragment without the line breaks that mail puts into it, or the punctuation of the sentence around it.
fn unwrapped(fragment: &str) -> String {
    let joined = fragment.chars().filter(|c| !c.is_whitespace());
    let kept: String =
        joined.take_while(|c| c.is_ascii_alphanumeric() || "-_".contains(*c)).collect();
    kept.trim_end_matches(['-', '_']).to_owned()
}

fn split_fields(mut payload: &str) -> Option<Fields> {
    let mut fields = Vec::new();
    while !payload.is_empty() {
        fields.push((take_text(&mut payload)?, take_text(&mut payload)?));
    }
    Some(fields)
}

fn take_text(payload: &mut &str) -> Option<String> {
    let (length, rest) = payload.split_once(':')?;
    let (text, rest) = rest.split_at_checked(length.parse().ok()?)?;
    *payload = rest;
    Some(text.to_owned())
}

fn checksum(body: &str) -> String {
    format!("{:0CHECKSUM_DIGITS$x}", crc_32(body))
}

fn truncated() -> Diagnostic {
    refusal("this link is truncated, or was changed on its way here")
        .with_help("copy the whole of it again, or ask its sender for it")
}

fn too_new(how: &str) -> Diagnostic {
    refusal(format!("this link {how}, from a later Lockstep"))
        .with_help("open it with a newer release")
}

fn damaged() -> Diagnostic {
    refusal("this link is damaged: its contents cannot be unpacked")
}

/// The CRC of zip and PNG. A faster one would add a table of 16 KB to the page.
pub(crate) fn crc_32(text: &str) -> u32 {
    static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    CRC.checksum(text.as_bytes())
}
