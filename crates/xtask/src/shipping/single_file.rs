//! The page as one file, with its styles and scripts written into it.

use super::Files;
use anyhow::{Context, Result, ensure};

pub fn inline(files: &Files, notices: &str) -> Result<String> {
    let (_, index) =
        files.iter().find(|(name, _)| name == "index.html").context("no index.html")?;
    let mut page = str::from_utf8(index)?.to_owned();
    for (name, contents) in files {
        let (tag, element) = match name.rsplit('.').next() {
            Some("js") => (format!(r#"<script src="./{name}"></script>"#), "script"),
            Some("css") => (format!(r#"<link rel="stylesheet" href="./{name}" />"#), "style"),
            _ => continue,
        };
        let text = str::from_utf8(contents)?;
        ensure!(!text.contains(&format!("</{element}")), "{name} would end its own element");
        page = page.replace(&tag, &format!("<{element}>{text}</{element}>"));
    }
    let names_a_file = [r#" src="./"#, r#" href="./"#].iter().any(|start| page.contains(start));
    ensure!(!names_a_file, "index.html names a file in a way that cannot be inlined");
    Ok(format!("{page}\n<!--\n{}\n-->\n", notices.replace("-->", "-- >").replace("--!>", "--! >")))
}
