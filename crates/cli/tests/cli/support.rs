//! Calling the binary.
#![allow(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

use assert_cmd::Command;
use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_lockstep");
/// The program of Fig 4.14, with its arguments.
pub const FIGURE: [&str; 4] = ["-e", "(postfix 2 3 sub swap pop)", "--args", "7 8"];

#[derive(Debug, PartialEq)]
pub struct Done {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Done {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).inspect_err(|_| eprintln!("{}", self.stderr)).unwrap()
    }
}

pub fn lockstep(words: &[&str]) -> Done {
    piped(words, "")
}

pub fn piped(words: &[&str], input: impl Into<Vec<u8>>) -> Done {
    let mut command = Command::new(BINARY);
    command.args(words).env_remove("CLICOLOR_FORCE").env_remove("LOCKSTEP_BASE");
    let output = command.write_stdin(input).output().unwrap();
    Done {
        status: output.status.code().unwrap(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// A command on the program of Fig 4.14.
pub fn on_figure(command: &str, options: &[&str]) -> Done {
    lockstep(&[&[command], &FIGURE[..], options].concat())
}

/// What a terminal would show for the call.
pub fn transcript(words: &[&str]) -> String {
    let quoted =
        |word: &&str| match word.chars().all(|c| c.is_ascii_alphanumeric() || "-.".contains(c)) {
            true if !word.is_empty() => word.to_string(),
            _ => format!("'{word}'"),
        };
    let Done { status, stdout, stderr } = lockstep(words);
    let call: Vec<String> = words.iter().map(quoted).collect();
    format!("$ lockstep {}\n{stderr}{stdout}[exit {status}]\n\n", call.join(" "))
}
