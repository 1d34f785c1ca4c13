//! Help and shell completions.

mod support;

use support::Folder;

fn commands(folder: &Folder) -> Vec<String> {
    let help = folder.text("--help");
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names: Vec<_> = names.map(|line| line.split_whitespace().next().unwrap().into()).collect();
    assert!(names.len() > 15, "{help}");
    names.into_iter().filter(|name| name != "help").collect()
}

#[test]
fn every_command_has_an_example_that_uses_its_own_options() {
    let folder = Folder::with(&[]);
    for command in commands(&folder) {
        let help = folder.text(&format!("{command} --help"));
        let (options, examples) =
            help.split_once("\nExample").unwrap_or_else(|| panic!("{command} has no example"));
        assert!(examples.contains(&format!("planum {command}")), "{command}");
        let lines = examples.lines().filter(|line| line.contains("planum "));
        for flag in lines.flat_map(str::split_whitespace).filter(|word| word.starts_with("--")) {
            assert!(options.contains(flag.split('=').next().unwrap()), "{command} {flag}");
        }
    }
}

#[test]
fn completions_name_every_command() {
    let folder = Folder::with(&[]);
    let commands = commands(&folder);
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = folder.text(&format!("completions {shell}"));
        assert!(commands.iter().all(|command| script.contains(command)), "{shell}");
        assert!(script.contains("keep-collinear"), "{shell}");
    }
    assert!(folder.error("completions dos", 2).contains("bash"));
}
