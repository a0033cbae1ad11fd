//! Everything that ships: the site, and in its folder the other ways to take it.

mod notices;
mod single_file;

use crate::npm;
use crate::shell::say;
use crate::site::{self, Build};
use anyhow::Result;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use zip::write::{SimpleFileOptions, ZipWriter};

pub use notices::{NOTICES, notices};

/// Builds it all, and gives the site's folder.
pub fn build(build: Build) -> Result<PathBuf> {
    let site = site::build(build)?;
    say("Adding the notices, lockstep-site.zip and lockstep.html");
    let notices = notices("lockstep-web", &notices::bundled_packages()?)?;
    fs::write(site.join(NOTICES), &notices)?;
    // Trunk starts from an empty folder, so up to here it holds the site alone.
    let files = files_in(&site)?;
    write_zip(&files, &site.join("lockstep-site.zip"))?;
    fs::write(site.join("lockstep.html"), single_file::inline(&files, &notices)?)?;
    npm::pack(&npm::build(build)?, &site)?;
    Ok(site)
}

/// Each file's name within the site, and its contents.
type Files = Vec<(String, Vec<u8>)>;

fn files_in(site: &Path) -> Result<Files> {
    let (mut files, mut folders) = (Vec::new(), vec![site.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                folders.push(path);
            } else {
                let name = path.strip_prefix(site)?.to_string_lossy().replace('\\', "/");
                files.push((name, fs::read(path)?));
            }
        }
    }
    files.sort();
    Ok(files)
}

fn write_zip(files: &Files, path: &Path) -> Result<()> {
    let mut zip = ZipWriter::new(File::create(path)?);
    for (name, contents) in files {
        zip.start_file(format!("lockstep/{name}"), SimpleFileOptions::default())?;
        zip.write_all(contents)?;
    }
    zip.finish()?;
    Ok(())
}
