//! Lists the gallery, so that adding an example takes only a file in `examples/`, and sets the
//! size of the stack here, where a user's `RUSTFLAGS` cannot replace it.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    // The default 1 MiB is too little for terms nested to the limit.
    if env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        println!("cargo::rustc-link-arg=-zstack-size=16777216");
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    println!("cargo::rerun-if-changed=../examples");
    let mut files = Vec::new();
    for entry in fs::read_dir(&folder)? {
        let entry = entry?;
        // The number in front of a name is its place in the teaching order.
        if entry.file_name().to_string_lossy().starts_with(|c: char| c.is_ascii_digit()) {
            let mut text = fs::read_to_string(entry.path())?;
            // An example's own definition file follows it, after a form feed.
            if let Some(path) = text.lines().find_map(|line| line.strip_prefix("; definition: ")) {
                text = format!("{text}\x0c{}", fs::read_to_string(folder.join(path))?);
            }
            files.push((entry.file_name(), text.replace("\r\n", "\n")));
        }
    }
    files.sort();
    let texts: Vec<String> = files.into_iter().map(|(_, text)| text).collect();
    let out = env::var_os("OUT_DIR").ok_or(io::ErrorKind::NotFound)?;
    fs::write(Path::new(&out).join("gallery.rs"), format!("&{texts:?}"))
}
