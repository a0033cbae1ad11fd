//! Files in each encoding and with each line ending.

use crate::support::{lockstep, piped};

const PROGRAM: &str = "; café\n’(postfix 0\u{a0}5 ; five\n –2 sub)\n";

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let windows_1252 = text.chars().map(|c| match c {
        '’' => 0x92,
        '–' => 0x96,
        _ => c as u8,
    });
    let mut all = vec![windows_1252.collect()];
    for text in [text, &marked] {
        all.push(text.into());
        all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    all.push(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect());
    all
}

#[test]
fn every_encoding_and_line_ending_reads_the_same() {
    let expected = piped(&["link", "-"], PROGRAM);
    assert_eq!(piped(&["run", "-"], expected.stdout.clone()).stdout, "7\n");
    for ending in ["\n", "\r\n", "\r"] {
        for bytes in encodings(&PROGRAM.replace('\n', ending)) {
            assert_eq!(piped(&["link", "-"], bytes.clone()), expected, "{bytes:?}");
        }
    }
}

#[test]
fn a_file_that_is_not_text_is_named_as_such() {
    let files: [&[u8]; 7] = [
        b"%PDF-1.7",
        b"PK\x03\x04",
        b"\xd0\xcf\x11\xe0",
        b"{\\rtf1 (postfix 0 1)}",
        b"#reader(lib\"read.ss\"\"wxme\")WXME",
        b"\xff\xfe1\x002",
        b"\x7fELF\x02\x01\x01\x00\x01",
    ];
    let refusals = files.map(|bytes| {
        let done = piped(&["run", "-"], bytes);
        format!("{}\n{}[exit {}]\n\n", bytes.escape_ascii(), done.stderr, done.status)
    });
    insta::assert_snapshot!(refusals.concat());
}

#[test]
fn the_extension_names_the_language_where_nothing_else_does() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text, read_as) in [
        ("a.el", "(+ 1 2)", "𝒫⟦(el 0 (+ 1 2))⟧"),
        ("a.txt", "(+ 1 2)", "𝒫⟦(elmm (+ 1 2))⟧"),
        ("a.scm", "(+ 1 2)", "⟦run (+ 1 2)⟧"),
        ("a.scm", "(define p '(postfix 0 3))", "𝒫⟦(postfix 0 3)⟧"),
    ] {
        let path = folder.path().join(name);
        std::fs::write(&path, text).unwrap();
        let shown = lockstep(&["show", path.to_str().unwrap(), "--json", "--rows", "0"]).stdout;
        assert!(shown.contains(read_as), "{name}: {shown}");
    }
}

#[test]
fn colour_codes_are_dropped() {
    assert_eq!(piped(&["run", "-"], "(postfix 0 5 \x1b[1;36m2\x1b[0m sub)").stdout, "3\n");
}
