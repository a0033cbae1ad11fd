//! The input as a link, as a link's deflated part, and as its fields: no fuzzer guesses a checksum.
#![no_main]

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use lockstep_core::Link;
use lockstep_fuzz::check_diagnostic;

fn packed(deflated: &[u8]) -> String {
    let body = format!("1-{}", URL_SAFE_NO_PAD.encode(deflated));
    format!("{body}{:08x}", crc32fast::hash(body.as_bytes()))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let fields = miniz_oxide::deflate::compress_to_vec(bytes, 0);
    for text in [String::from_utf8_lossy(bytes).into_owned(), packed(bytes), packed(&fields)] {
        Link::is_link(&text);
        match Link::decode(&text) {
            Err(error) => check_diagnostic(&error, &text),
            Ok(link) => {
                if let Ok(fragment) = link.encode() {
                    assert_eq!(Link::decode(&fragment), Ok(link));
                }
            }
        }
    }
});
