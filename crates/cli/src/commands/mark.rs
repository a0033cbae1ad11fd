use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lockstep_core::practice::{Grade, GradescopeReport, Marked, Marking, MarkingReport};
use lockstep_core::{Definition, Language, Link, MAX_FILE_BYTES, Options, decode_text};

use crate::failure::Failure;
use crate::output;
use crate::progress::Progress;
use crate::request::one_of;
use crate::source::Text;
use crate::status::Status;

/// Mark a folder of hand-ins, or a list of links, and print a row for each as CSV
#[derive(clap::Args)]
#[command(after_help = "\
A hand-in is written work as `verify` takes it, or a link to written work or to an attempt at exercises.
Say what was set, with --task or with --goal and a language, or a student may hand in something easier.

Examples:
  lockstep mark hand-ins/ --lang stlc --goal '|- \\x: int. x + 1 : ?' > marks.csv
  lockstep mark --links links.txt --task \"$EXERCISE_LINK\" > marks.csv
  lockstep mark /autograder/submission --task task.txt --gradescope /autograder/results/results.json")]
pub struct Mark {
    /// Files, and folders of them: each file is one hand-in
    #[arg(value_name = "PATH", required_unless_present = "links")]
    paths: Vec<PathBuf>,

    /// A file with a link on each line, perhaps after a name; `-` for standard input
    #[arg(long, value_name = "FILE")]
    links: Option<PathBuf>,

    /// The link that set the work, or a file that holds it
    #[arg(long, value_name = "LINK")]
    task: Option<PathBuf>,

    /// The judgment to be derived, or where a chain of transitions must start
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    goal: Option<String>,

    /// The run whose transitions a chain must take
    #[arg(long, value_name = "NAME")]
    semantics: Option<String>,

    /// The language that written work must be about
    #[arg(long, ignore_case = true, value_parser = one_of(Language::ALL, Language::id))]
    lang: Option<Language>,

    /// The same, as a definition file
    #[arg(long, value_name = "FILE", conflicts_with = "lang")]
    definition: Option<PathBuf>,

    /// Give nothing for work with a line that is a leap, though it is true
    #[arg(long)]
    no_leaps: bool,

    /// What a correct hand-in scores
    #[arg(long, value_name = "N", default_value_t = 1)]
    points: u32,

    /// The seconds after which one hand-in is given up
    #[arg(long, value_name = "N", default_value_t = 10)]
    seconds: u64,

    /// Also write Gradescope's results.json here, with a test for each hand-in
    #[arg(long, value_name = "FILE")]
    gradescope: Option<PathBuf>,

    /// csv or json
    #[arg(long, ignore_case = true, value_parser = ["csv", "json"], hide_possible_values = true)]
    format: Option<String>,

    /// Short for --format json
    #[arg(long, conflicts_with = "format")]
    json: bool,
}

/// A hand-in's text, or the grade of one that has none and why.
type Contents = Result<String, (Grade, String)>;

impl Mark {
    pub fn execute(&self) -> Result<Status, Failure> {
        let (marking, mut progress, mut rows) = (self.marking()?, Progress::new(), Vec::new());
        let mut mark = |name: &str, contents: Contents| {
            let (start, allowed) = (Instant::now(), Duration::from_secs(self.seconds));
            rows.push(match contents {
                Ok(text) => marking.mark(name, &text, &mut || start.elapsed() < allowed),
                Err((grade, why)) => Marked::refused(name, grade, &why),
            });
            progress.show(|| format!("{} marked", rows.len()));
        };
        for path in &self.paths {
            if !path.exists() {
                return Err(Failure::new(
                    &format!("there is no file or folder `{}`", path.display()),
                    None,
                ));
            }
            each_file(path, path, &mut mark);
        }
        if let Some(path) = &self.links {
            let failure =
                |error| Failure::new(&format!("cannot read `{}`: {error}", path.display()), None);
            each_link(path, &mut mark).map_err(failure)?;
        }
        drop(progress);

        let points = f64::from(self.points);
        if let Some(path) = &self.gradescope {
            let written = serde_json::to_vec_pretty(&GradescopeReport::new(&rows, points))
                .map_err(io::Error::from);
            written.and_then(|json| fs::write(path, json)).map_err(|error| {
                Failure::new(&format!("cannot write `{}`: {error}", path.display()), None)
            })?;
        }
        match self.json
            || self.format.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("json"))
        {
            true => output::print_json(&MarkingReport::new(&rows, points))?,
            false => output::print(&Marked::csv(&rows, points))?,
        }
        Ok(Status::Yes)
    }

    fn marking(&self) -> Result<Marking, Failure> {
        let mut marking = match &self.task {
            Some(task) => Marking::of(&Link::decode(&Text::named(task)?.contents)?)?,
            None => Marking::default(),
        };
        if let Some(file) = self.definition.as_deref().map(Text::read).transpose()? {
            marking.definition =
                Some(Definition::read(&file.contents).map_err(|e| Failure::about(&e, &file))?);
        }
        let builtin = self.lang.map(|language| Definition::builtin(language, &Options::default()));
        marking.definition = builtin.or(marking.definition);
        marking.task.goal = self.goal.clone().or(marking.task.goal);
        marking.task.run = self.semantics.clone().or(marking.task.run);
        marking.refuses_leaps = self.no_leaps;
        marking.check().map(|()| marking).map_err(Failure::from)
    }
}

/// In the order of their names. Hidden files are left out, and a symbolic link within a folder is not followed.
fn each_file(root: &Path, path: &Path, mark: &mut dyn FnMut(&str, Contents)) {
    let name = path
        .strip_prefix(root)
        .ok()
        .filter(|within| *within != Path::new(""))
        .unwrap_or(path)
        .to_string_lossy();
    let unreadable = |error: io::Error| (Grade::Unreadable, error.to_string());
    let kind = if path == root { fs::metadata(path) } else { fs::symlink_metadata(path) };
    match kind {
        Ok(kind) if kind.is_dir() => match fs::read_dir(path) {
            Ok(entries) => {
                let shown = entries
                    .flatten()
                    .filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
                let mut paths: Vec<PathBuf> = shown.map(|entry| entry.path()).collect();
                paths.sort();
                paths.iter().for_each(|path| each_file(root, path, mark));
            }
            Err(error) => mark(&name, Err(unreadable(error))),
        },
        Ok(kind) if !kind.is_file() => {
            mark(&name, Err((Grade::Unreadable, "it is not an ordinary file".into())))
        }
        Ok(kind) if kind.len() > MAX_FILE_BYTES as u64 => mark(&name, Err(too_large())),
        Ok(_) => mark(&name, fs::read(path).map_err(unreadable).and_then(|bytes| decoded(&bytes))),
        Err(error) => mark(&name, Err(unreadable(error))),
    }
}

fn too_large() -> (Grade, String) {
    (Grade::Limit, "it is past the limit of 1 MB".into())
}

fn decoded(bytes: &[u8]) -> Contents {
    decode_text(bytes).map_err(|error| (Grade::Unreadable, error.to_string()))
}

/// A line at a time, since the list may be far larger than any one hand-in.
fn each_link(path: &Path, mark: &mut dyn FnMut(&str, Contents)) -> io::Result<()> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut reader = BufReader::new(source);
    for number in 1.. {
        let mut bytes = Vec::new();
        if reader.by_ref().take(MAX_FILE_BYTES as u64).read_until(b'\n', &mut bytes)? == 0 {
            break;
        }
        let is_cut = bytes.len() == MAX_FILE_BYTES && bytes.last() != Some(&b'\n');
        if is_cut {
            reader.skip_until(b'\n')?;
        }
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_start_matches('\u{feff}').trim();
        let (name, link) = named_link(line);
        let name = if name.is_empty() { format!("line {number}") } else { name.to_owned() };
        match link {
            _ if line.is_empty() => {}
            _ if is_cut => mark(&name, Err(too_large())),
            Some(link) => mark(&name, Ok(link.to_owned())),
            None => mark(&name, Err((Grade::Unreadable, "this line has no link".into()))),
        }
    }
    Ok(())
}

/// A name may stand before the link, as in a form's export: `Ada Lovelace,https://…`.
fn named_link(line: &str) -> (&str, Option<&str>) {
    let is_separator = |c: char| c.is_whitespace() || ",;\"".contains(c);
    let address =
        ["https://", "http://", "file://"].iter().filter_map(|scheme| line.find(scheme)).min();
    let Some(start) = address.or_else(|| line.find('#')) else {
        return (line.trim_matches(is_separator), None);
    };
    let link = line[start..].split('"').next().filter(|link| Link::is_link(link));
    (line[..start].trim_matches(is_separator), link)
}
