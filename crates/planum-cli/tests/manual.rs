//! The commands and the Rust in the manual work as written, and its pictures are today's.
//! `python/tests/test_manual.py` checks its Python and its links.

mod support;

use std::error::Error;
use std::fs::{self, File};
use std::process::Command;

use support::{Folder, repository};

fn read(page: &str) -> String {
    fs::read_to_string(repository().join(page)).unwrap()
}

fn folder_with_examples() -> Folder {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("examples")).unwrap();
    for file in fs::read_dir(repository().join("examples")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path("examples").join(file.file_name())).unwrap();
    }
    folder
}

/// What a terminal shows of a successful run: the notes and the answer, in their order.
fn shown(folder: &Folder, line: &str) -> String {
    let screen = File::create(folder.path("screen")).unwrap();
    let mut command = folder.command(line);
    let status = command.stdout(screen.try_clone().unwrap()).stderr(screen).status().unwrap();
    let shown = folder.read("screen");
    assert!(status.success() && !shown.is_empty(), "{line}: {shown}");
    shown
}

/// Whether the lines are equal, where a quoted `...` stands for one line or more.
fn is_quoted(real: &[&str], quoted: &[&str]) -> bool {
    match quoted.split_first() {
        None => real.is_empty(),
        Some((&"...", rest)) => (1..=real.len()).any(|skip| is_quoted(&real[skip..], rest)),
        Some((line, rest)) => real.first() == Some(line) && is_quoted(&real[1..], rest),
    }
}

#[test]
fn every_example_of_the_command_runs_and_prints_what_is_quoted() {
    let pages = fs::read_dir(repository().join("docs")).unwrap().map(|page| page.unwrap().path());
    let (mut ran, mut compared) = (0, 0);
    for page in pages.filter(|page| page.extension().is_some_and(|extension| extension == "md")) {
        let (folder, text) = (folder_with_examples(), fs::read_to_string(page).unwrap());
        let mut printed = String::new();
        // Prose and code take turns. Blank prose keeps a block of commands beside its output.
        for part in text.split("\n```").filter(|part| !part.trim().is_empty()) {
            if let Some(quoted) = part.strip_prefix("text\n").filter(|_| !printed.is_empty()) {
                let [real, quoted] = [&*printed, quoted].map(|text| Vec::from_iter(text.lines()));
                assert!(is_quoted(&real, &quoted), "the manual has\n{part}\n\nfor\n{printed}");
                compared += 1;
            }
            printed.clear();
            for line in part.lines().filter_map(|line| line.strip_prefix("planum ")) {
                printed += &shown(&folder, line.split(" #").next().unwrap());
                ran += 1;
            }
        }
    }
    assert!(ran >= 60 && compared >= 7, "{ran} ran, and {compared} were compared");
}

#[test]
fn the_first_command_of_the_readme_gives_its_answer() {
    let (folder, readme) = (folder_with_examples(), read("README.md"));
    let line = readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- "));
    let (line, answer) = line.unwrap().split_once("# the main job: ").unwrap();
    assert!(folder.text(line).contains(answer));
}

#[test]
fn every_command_that_draws_has_a_picture() {
    let (folder, page) = (Folder::with(&[]), read("docs/commands.md"));
    let help = folder.text("--help");
    let list = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = list
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    let drawing: Vec<_> =
        names.filter(|name| folder.text(&format!("help {name}")).contains("--plot <")).collect();
    assert!(drawing.len() >= 27, "{drawing:?}");
    for name in drawing {
        let mut plots = (page.lines())
            .filter(|line| line.starts_with(&format!("planum {name} ")))
            .filter_map(|line| line.split_once("--plot ")?.1.split_whitespace().next());
        assert!(plots.any(|plot| page.contains(&format!("](pictures/{plot})"))), "{name}");
    }
}

#[test]
fn the_pictures_are_what_the_command_draws_today() {
    let output = Command::new("python3")
        .arg(repository().join("scripts/pictures"))
        .args(["--check", "--command", env!("CARGO_BIN_EXE_planum")])
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn the_rust_of_the_readme_runs() -> planum::Result<()> {
    let points = [[0.0, 0.0], [2.0, 0.0], [1.0, 1.0], [2.0, 2.0], [0.0, 2.0]];
    assert_eq!(planum::convex_hull(&points)?, [0, 1, 3, 4]);
    Ok(())
}

#[test]
fn the_rust_of_the_step_player_runs() -> Result<(), Box<dyn Error>> {
    use planum_explain::{Algorithm, Input};

    let points = [[0, 0], [4, 0], [2, 1], [2, 4]];
    let page = Algorithm::named("graham")?.explain(Input::Points(&points), &[])?.to_html();
    assert!(page.contains("Graham"));
    Ok(())
}
