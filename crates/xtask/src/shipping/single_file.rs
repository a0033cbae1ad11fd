//! The page as one file. A browser fetches nothing beside a `file:` page, so each part becomes a `data:` URL.

use super::Files;
use anyhow::{Context, Result, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;

pub fn inline(files: &Files, notices: &str) -> Result<String> {
    let (_, index) =
        files.iter().find(|(name, _)| name == "index.html").context("no index.html")?;
    let mut page = without_preloads(str::from_utf8(index)?);
    for (name, contents) in files {
        let kind = match name.rsplit('.').next() {
            Some("js") => "text/javascript",
            Some("css") => "text/css",
            Some("wasm") => "application/wasm",
            _ => continue,
        };
        let url = format!("data:{kind};base64,{}", STANDARD.encode(contents));
        page = with_url(&page, &format!("./{name}"), &url);
        ensure!(!page.contains(name), "index.html names {name} in a way that cannot be inlined");
    }
    Ok(format!("{page}\n<!--\n{}\n-->\n", notices.replace("-->", "-- >").replace("--!>", "--! >")))
}

/// The minifier drops the quotes of an attribute that needs none, and base64's `=` needs them.
fn with_url(page: &str, path: &str, url: &str) -> String {
    page.replace(&format!("={path}"), &format!("=\"{url}\"")).replace(path, url)
}

/// They would put a second copy of each file in the page.
fn without_preloads(page: &str) -> String {
    let is_preload = |tag: &str| tag.starts_with("<link") && tag.contains("preload");
    let kept = page.split_inclusive('>').map(|part| match part.rfind('<') {
        Some(start) if is_preload(&part[start..]) => &part[..start],
        _ => part,
    });
    kept.collect()
}
