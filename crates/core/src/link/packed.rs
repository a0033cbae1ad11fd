//! Format version 1: `1-`, the deflated fields in base64url, then a CRC-32 of all that in hex.
//!
//! Before deflation each key and each value is its length in bytes, a colon and its text.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use lockstep_base::diagnostic::Diagnostic;
use miniz_oxide::deflate::compress_to_vec;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};

use super::fields::Fields;
use super::{MAX_UNPACKED_BYTES, refusal, too_large};

const VERSION: &str = "1";
const CHECKSUM_DIGITS: usize = 8;

pub(super) fn pack(fields: &Fields) -> Result<String, Diagnostic> {
    let texts = fields.iter().flat_map(|(key, value)| [key, value]);
    let payload: String = texts.map(|text| format!("{}:{text}", text.len())).collect();
    if payload.len() > MAX_UNPACKED_BYTES {
        return Err(refusal("this is too much for a link, whose limit is 1 MB"));
    }
    let body = format!("{VERSION}-{}", BASE64.encode(compress_to_vec(payload.as_bytes(), 6)));
    Ok(format!("{body}{}", checksum(&body)))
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
        Some(VERSION) => {}
        Some(other) => {
            return Err(refusal(format!("this link is in format {other}, from a later Lockstep"))
                .with_help("open it with a newer release"));
        }
        None if fragment == VERSION => return Err(truncated()),
        None => {
            return Err(refusal("this link holds no program")
                .with_help("it may be truncated: the program is the part after the `#`"));
        }
    }
    let (body, sum) = fragment.split_at(fragment.len().saturating_sub(CHECKSUM_DIGITS));
    if sum != checksum(body) {
        return Err(truncated());
    }
    let encoded = body.get(VERSION.len() + 1..).ok_or_else(damaged)?;
    let deflated = BASE64.decode(encoded).map_err(|_| damaged())?;
    let payload = decompress_to_vec_with_limit(&deflated, MAX_UNPACKED_BYTES).map_err(|error| {
        if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() }
    })?;
    str::from_utf8(&payload).ok().and_then(split_fields).ok_or_else(damaged)
}

/// The fragment without the line breaks that mail puts into it, or the punctuation of the sentence around it.
fn unwrapped(fragment: &str) -> String {
    let joined = fragment.chars().filter(|c| !c.is_whitespace());
    let own: String =
        joined.take_while(|c| c.is_ascii_alphanumeric() || "-_".contains(*c)).collect();
    own.trim_end_matches(['-', '_']).to_owned()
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

fn damaged() -> Diagnostic {
    refusal("this link is damaged: its contents cannot be unpacked")
}

/// The CRC of zip and PNG. A faster one would add a table of 16 KB to the page.
pub(crate) fn crc_32(text: &str) -> u32 {
    static CRC: crc::Crc<u32> = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    CRC.checksum(text.as_bytes())
}
