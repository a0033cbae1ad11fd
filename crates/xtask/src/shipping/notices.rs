//! The licences of everything that is compiled or bundled into what ships.

use crate::shell::{command, output, root};
use anyhow::{Context, Result};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

pub const NOTICES: &str = "NOTICES.txt";
const TARGET: &str = "wasm32-unknown-unknown";

/// For one of our crates built for WebAssembly, together with some npm packages.
pub fn notices(our_crate: &str, npm_packages: &BTreeSet<String>) -> Result<String> {
    // Many packages have the same text, so each text is given once, after all who use it.
    let mut users: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let mut add = |manifest: &Value, folder: &Path| -> Result<()> {
        let field = |key: &str| manifest[key].as_str().unwrap_or("unstated");
        let title = format!("{} {} ({})", field("name"), field("version"), field("license"));
        for text in licence_texts(folder)? {
            users.entry(text).or_default().push(title.clone());
        }
        Ok(())
    };
    for package in crates(our_crate)? {
        let manifest = Path::new(package["manifest_path"].as_str().context("no manifest path")?);
        add(&package, manifest.parent().context("no crate folder")?)?;
    }
    for name in npm_packages {
        let folder = root().join("node_modules").join(name);
        add(&read_json(&folder.join("package.json"))?, &folder)?;
    }
    let mut text = format!(
        "Lockstep is under the MIT licence or the Apache License 2.0, at your option.\n\n{}\n\
         It contains Rust's standard library (MIT OR Apache-2.0), and the libraries and fonts below.\n",
        fs::read_to_string(root().join("LICENSE-MIT"))?
    );
    for (licence, titles) in users {
        text += &format!("\n{}\n{}\n\n{licence}\n", "=".repeat(80), titles.join("\n"));
    }
    Ok(text)
}

/// The metadata of the other people's crates that are linked in.
fn crates(our_crate: &str) -> Result<Vec<Value>> {
    let cargo = |arguments: &[&str]| {
        output(&mut command("cargo", arguments))
            .with_context(|| format!("cargo {} failed", arguments[0]))
    };
    let edges = "normal,no-proc-macro";
    let tree =
        cargo(&["tree", "-p", our_crate, "--target", TARGET, "-e", edges, "--prefix", "none"])?;
    let linked: BTreeSet<Vec<&str>> =
        tree.lines().map(|line| line.split(' ').take(2).collect()).collect();
    let metadata = cargo(&["metadata", "--format-version", "1", "--filter-platform", TARGET])?;
    let mut packages: Vec<Value> =
        serde_json::from_value(serde_json::from_str::<Value>(&metadata)?["packages"].take())?;
    packages.retain(|package| {
        let version = format!("v{}", package["version"].as_str().unwrap_or_default());
        let name = package["name"].as_str().unwrap_or_default();
        !package["source"].is_null() && linked.contains(&vec![name, &version])
    });
    Ok(packages)
}

/// The fonts, what the page's glue imports, and whatever those depend on.
pub fn bundled_packages() -> Result<BTreeSet<String>> {
    let glue = super::files_in(&root().join("web/glue"))?;
    let glue: String = glue.iter().map(|(_, source)| String::from_utf8_lossy(source)).collect();
    let names = |manifest: &Path, key: &str| -> Result<Vec<String>> {
        let manifest = read_json(&manifest.join("package.json"))?;
        Ok(manifest[key].as_object().into_iter().flat_map(|map| map.keys().cloned()).collect())
    };
    let mut pending = names(root(), "devDependencies")?;
    pending.retain(|name| {
        name.starts_with("@fontsource/") || glue.contains(&format!("from \"{name}"))
    });
    let mut found = BTreeSet::new();
    while let Some(name) = pending.pop() {
        if found.insert(name.clone()) {
            pending.extend(names(&root().join("node_modules").join(name), "dependencies")?);
        }
    }
    Ok(found)
}

fn licence_texts(folder: &Path) -> Result<BTreeSet<String>> {
    let mut texts = BTreeSet::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().to_uppercase();
        let starts = ["LICENSE", "LICENCE", "COPYING", "NOTICE"];
        if starts.iter().any(|start| name.starts_with(start)) && entry.path().is_file() {
            texts
                .insert(String::from_utf8_lossy(&fs::read(entry.path())?).trim().replace('\r', ""));
        }
    }
    if texts.is_empty() {
        texts.insert("These come with no licence file. Each names its licence above.".to_owned());
    }
    Ok(texts)
}

fn read_json(path: &Path) -> Result<Value> {
    let text = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(serde_json::from_slice(&text)?)
}
