//! Links: they round-trip, old ones keep opening, and broken ones say what happened.

use base64::Engine;
use lockstep_core::{Definition, Detail, Language, Link, MAX_SOURCE_BYTES, Semantics};
use proptest::prelude::*;

fn link(program: &str, arguments: &str, step: usize) -> Link {
    let mut link = Link::default();
    (link.program, link.arguments, link.step) = (program.into(), arguments.into(), step);
    link
}

fn with_every_field() -> Link {
    let mut link = link("; café 🙂\r\n(ELMM (− 5 2))", "[7, 8]", 3);
    link.options.language = Some(Language::Elmm);
    link.options.restricted = true;
    link.options.with_int = true;
    link.options.with_stack = true;
    link.options.definition = Some("𝒫 : Program → Answer".into());
    link.options.semantics = Semantics::Operational;
    link.options.max_steps = 50;
    link.options.input = "3 4".into();
    link.detail = Detail::Full;
    link.view.hats = false;
    link.view.whole = true;
    link.tab = "lecture".into();
    link.set("unfolded", "0.2");
    link.set("step", "an extra field may have any key");
    link
}

#[test]
fn links_in_format_1_open_for_ever() {
    let plain = "1-AToAxf83OnByb2dyYW0yNjoocG9zdGZpeCAyIDMgc3ViIHN3YXAgcG9wKTQ6YXJnczM6NyA4NDpzdGVwMToy043085ec";
    assert_eq!(Link::decode(plain), Ok(link("(postfix 2 3 sub swap pop)", "7 8", 2)));
    let full = "1-JY89TsNAEEZ7JO4wZaIA8sZ2fj4qCjoi0SOKkT2OV1mvrd11nLQUiDodBaJGHIOb5AQ5AhtoRnqapzeaOTrXrh03aYJbKrj6-aLT5_vL5cXo_mG1otHx7UA5TcfjDOzWfoan-RUtnnNo2_UhRUpZBsN2nUFM06gETnxwughSKqgFBh3qa21DhLj8Ix-42ERewkvDNujCK4W2E8dBt5bNEg3voiadnyJPZiglsDYZqt7EWXPwCkmOoW6NxFCGs6uQZthqGeYwUoTeSTxYSqWtPmenOU4fh28CPf6_TMfXA91ZP4hbYtLbqjWllCmSm6hOzsVUgS3JLjimSospqeE91bwVYrunjex_AQ7a0a9145";
    assert_eq!(Link::decode(full), Ok(with_every_field()));
}

/// For each base, a link whose definition is the whole of it and a comment, and that text's CRC-32.
/// They were packed by zlib with a preset dictionary, as the manual describes.
const FORMAT_2: &[(&str, u32)] = &[
    (
        "2-postfix1-7dqxCYBAEEXB3CoEQw3uAhG3HFHEQBA0sXsPMbSEKWLfwmeG-DaCHDmnmJdyi-8vGlM_RkPekDfkDXlD3pA35A15Q96QN-QNeUPekDfkDXlD3pA35A15Q96QN-QNeUPekDfkDXlD3pA35A15Q96QN-TNr7xp6r00pOqjLXE5c4ppW7vrPkpmHg312a805e",
        0x2e7ee50f,
    ),
    (
        "2-el1-7doxCoNQEATQ3lMELLX4KwZhjxMUsVCE2Hj7fEJukPZdYpidfVP-JobIiJLzUlPvm_sR41CyZZaZZWaZWWaWmWVmmVlmlpllgw6zzCwzy_gDqcAsowrMsiKnyPnMMcvMMrPMLDPLLgFm2SHALDPLzDKzzCwzy5YRy4hlhFlmlpllZplZ_scst499O5bmmV2tHe8o-drW_rrPWsw-41c8eae8",
        0x5d0cd83b,
    ),
    (
        "2-gallery1-7duxCYNgFIXRPlMIlqbwRUzgjSP5EYuIhY3ba8QV7M4S9zbf-eRVr0ZGtPktxyadhWZ0r3eXNeaD-WA-mA_mg_lgPpgP5oP5YD6YD-aD-WA-mA_mg_lgPpgP5oP5YD6YD-aD-WA-mA_mg_lgPpgP5oP5YD6YD-aD-WA-mA_mg_lgPpgP5oP5YD6YD-aD-WA-tzOfuvpNc3n02fx9RbQ5TONz3ZbjdnY1a281672",
        0xeaceac4a,
    ),
    (
        "2-imp1-7dqxDUBQFEDR3hQSJYVXIHnzoERCY3s_orfAmeLe4kz5Ud3IiD7nZX357b5FjENkg2aj2Wg2mo1mo9loNpqNZqPZaDaajWaj2Wg2mo1mo9loNpqNZqPZaDaajWaj2Wg2mo1mo9loNpqNZqPZaDaajWaj2Wg2mo1mo9loNpqNZv_S7KYuU7xUQ7Ylumf0WZa7u-6j7NkDf257b472",
        0x283a351c,
    ),
    (
        "2-lambda1-M7cqKMpPL0rMNbQyNDSwSkkFVhWZoARvbGRqZqU82p0Z7c6MdmdGuzOj3ZnR7sxod2a0OzPanRntzox2Z0a7M4O1O6OskJuZl8plaqUNrCeKgR2apMx0HWDvBdgmAAAdf2cf6df",
        0xf3577bef,
    ),
    (
        "2-stlc1-M7cCF3KJuYZWhoYGVimpaZl5mSD_GlsYG1kpj3aHR7vDo93h0e7waHd4tDs82h0e7Q6PdodHu8Oj3eHR7vBod3i0Ozwcu8PKCrmZealcplbaRcDaAtghTspM14HUAgA34f1cb98",
        0xdef5a824,
    ),
    (
        "2-ml1-7dsxDkBQEEXR3jaUFCaCmN1IkCjYf8lnFZKzhSnmNu9M-aZpOSMjuly3_biOco8Y-nnMmh1mh9lhdpgdZofZYXaYHWaH2WF2mB1mh9lhdpgdZofZYXaYHWaH2WF2mB1mh9lhdpgdZofZYXaYHWaH2WF2mB1mh9lhdpgdZofZYXaYHWaH2WF2mB1mh9lhdpgdZofZYXaYHWaH2eF_2OG6zHm2asim_PDo8ul2--X-Bg86f6b035",
        0x1d3a59a0,
    ),
];

#[test]
fn links_in_format_2_open_for_ever() {
    for (fragment, checksum) in FORMAT_2 {
        let link = Link::decode(fragment).unwrap();
        assert_eq!((link.program.as_str(), link.get("runs")), ("1", Some("big,typing")));
        let definition = link.options.definition.unwrap();
        assert_eq!(crc32fast::hash(definition.as_bytes()), *checksum, "a base has changed");
    }
    let bases = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/link/bases")).unwrap();
    for name in bases.map(|file| file.unwrap().file_name().into_string().unwrap()) {
        let Some(name) = name.strip_suffix(".txt") else { continue };
        let has_sample =
            FORMAT_2.iter().any(|(sample, _)| sample.starts_with(&format!("2-{name}-")));
        assert!(has_sample, "{name} has no sample");
    }
}

fn with_definition(text: &str) -> Link {
    let mut link = link("(postfix 2 3 sub swap pop)", "7 8", 2);
    link.options.definition = Some(text.into());
    link
}

/// If this fails for a definition that is new or much changed, freeze a copy in `src/link/bases`.
#[test]
fn a_shipped_definition_with_an_edit_fits_a_chat_message() {
    for name in Definition::names() {
        let text = Definition::named(name).unwrap().whole_text();
        let link = with_definition(&text.replacen("Rules", "# My own remark, née 🙂\nRules", 1));
        let fragment = link.encode().unwrap();
        assert!(fragment.len() < 1_900, "{name} takes {} characters", fragment.len());
        assert_eq!(Link::decode(&fragment), Ok(link));
    }
}

#[test]
fn a_definition_like_no_other_stays_in_format_1() {
    assert!(with_definition("language Mine").encode().unwrap().starts_with("1-"));
}

#[test]
fn a_link_from_a_later_release_says_so() {
    for body in ["3-AAAA", "2-cobol9-AAAA"] {
        let error = Link::decode(&format!("{body}{:08x}", crc32fast::hash(body.as_bytes())));
        assert!(error.unwrap_err().to_string().contains("a later Lockstep"), "{body}");
    }
}

#[test]
fn the_case_the_grain_and_soundness_are_carried() {
    let link = Link::decode("#program=1&case=2&by=event&soundness=1").unwrap();
    assert_eq!(
        (link.options.case, link.options.grain.id(), link.view.soundness),
        (1, "event", true)
    );
    assert_eq!(Link::decode(&link.encode().unwrap()), Ok(link));
}

#[test]
fn every_truncation_says_so() {
    for fragment in [&with_every_field().encode().unwrap(), FORMAT_2[0].0] {
        for end in 0..fragment.len() {
            let error =
                Link::decode(&format!("https://example.edu/#{}", &fragment[..end])).unwrap_err();
            assert!(error.to_string().contains("truncated"), "{end}: {error}");
        }
    }
}

#[test]
fn the_sentence_around_a_link_is_ignored() {
    let expected = link("(postfix 1 2 mul)", "21", 1);
    let packed = expected.url("https://example.edu/?x=1#old").unwrap();
    let (start, end) = packed.split_at(50);
    let wrapped = format!("{start}\r\n  {end}");
    let last_step = "#program=(postfix 1 2 mul)&args=21&step=1";
    let last_program = "#step=1&args=21&program=(postfix 1 2 mul)";
    for text in [&packed, &wrapped, last_step, last_program] {
        for ending in ["", ")", ".", ").", ".)", ",", ">", "\n"] {
            assert_eq!(Link::decode(&format!("{text}{ending}")).as_ref(), Ok(&expected), "{text}");
        }
    }
}

#[test]
fn links_can_be_written_by_hand() {
    let expected = link("(elm 2 (% (+ 17 (arg 1)) 20))", "3 4", 0);
    for text in [
        "program=(elm 2 (% (+ 17 (arg 1)) 20))&args=3 4",
        "#program=(elm%202%20(%%20(+%2017%20(arg%201))%2020))&args=3%204&",
        "#program=%28elm+2+%28%25+%28%2B+17+%28arg+1%29%29+20%29%29&args=3+4",
        "#program=(elm+2+(%+(++17+(arg+1))+20))&amp;arguments=3+4&step=",
    ] {
        assert_eq!(Link::decode(text).as_ref(), Ok(&expected), "{text}");
    }
    let commented = Link::decode("program=1 #| this & that |#&detail=Full&theme=dark").unwrap();
    assert_eq!(
        (commented.program.as_str(), commented.detail),
        ("1 #| this & that |#", Detail::Full)
    );
    assert_eq!(commented.get("theme"), Some("dark"));
}

#[test]
fn a_link_is_told_from_a_program() {
    for text in ["https://example.edu/", "#program=1", "lockstep.html#1-abc", "<http://a/#1-b>"] {
        assert!(Link::is_link(text), "{text}");
    }
    for text in ["#lang racket", "#| a=b |# 1", "; see #1-2\n1", "(postfix 0 1)", "ex#1.pf"] {
        assert!(!Link::is_link(text), "{text}");
    }
}

#[test]
fn the_size_limit_holds_both_ways() {
    let largest = link(&"1".repeat(MAX_SOURCE_BYTES), "1 2", 7);
    assert_eq!(Link::decode(&largest.encode().unwrap()), Ok(largest));
    assert!(link(&"1".repeat(2 * MAX_SOURCE_BYTES), "", 0).encode().is_err());

    let deflated = miniz_oxide::deflate::compress_to_vec(&vec![b'1'; 3 * MAX_SOURCE_BYTES], 1);
    let body = format!("1-{}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(deflated));
    let packed = format!("{body}{:08x}", crc32fast::hash(body.as_bytes()));
    for text in [packed, format!("program={}", "1".repeat(2 * MAX_SOURCE_BYTES))] {
        assert!(Link::decode(&text).unwrap_err().message.contains("1 MB"));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_edit_of_a_definition_survives(start in 0..150usize, lines in 0..40usize, inserted: String) {
        let text = Definition::named("postfix").unwrap().whole_text();
        let mut edited: Vec<&str> = text.lines().collect();
        edited.splice(start.min(edited.len())..edited.len().min(start + lines), [inserted.as_str()]);
        let link = with_definition(&edited.join("\n"));
        let fragment = link.encode().unwrap();
        prop_assert!(fragment.starts_with("2-postfix"));
        prop_assert_eq!(Link::decode(&fragment), Ok(link));
    }

    #[test]
    fn any_text_survives(program: String, arguments: String, step: usize, extra: Vec<(String, String)>) {
        let mut link = link(&program, &arguments, step);
        link.extra = extra;
        let fragment = link.encode().unwrap();
        prop_assert!(fragment.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c)));
        prop_assert!(fragment.ends_with(|c: char| c.is_ascii_alphanumeric()));
        prop_assert_eq!(Link::decode(&fragment), Ok(link));
    }
}
