//! Compiles many parsers into one program, and puts requests to it.

use crate::case::{Case, Parser};
use crate::model::{Grammar, Lexer, Type};
use crate::probe::Method;
use crate::probe::wire::Answer;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A program answers for a parser in well under a second. Past this, it is taken to hang.
const PATIENCE: Duration = Duration::from_secs(120);

/// Calls rustc with the libraries that cargo built for this crate, so that none is built twice.
pub struct Compiler {
    grammar: PathBuf,
    probe: PathBuf,
    directory: PathBuf,
}

/// What became of one parser.
pub enum Transcript {
    /// rustc's errors.
    NotCompiled(String),
    /// One for each request, in order. They end early if the program aborted or hung.
    Answers(Vec<Answer>),
}

#[derive(Clone, Copy)]
struct Subject<'a> {
    case: &'a Case,
    parser: &'a Parser,
}

impl Compiler {
    pub fn new() -> io::Result<Self> {
        let cargo = std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
        let output = Command::new(cargo)
            .args(["build", "--quiet", "--lib", "--message-format=json-render-diagnostics"])
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .stderr(Stdio::inherit())
            .output()?;
        let messages: Vec<serde_json::Value> =
            serde_json::Deserializer::from_slice(&output.stdout).into_iter().flatten().collect();
        let library = |name: &str| {
            let built = messages.iter().filter(|message| message["target"]["name"] == name);
            let files = built.filter_map(|message| message["filenames"].as_array()).flatten();
            let mut paths = files.filter_map(serde_json::Value::as_str);
            let found = paths.find(|path| path.ends_with(".rlib")).map(PathBuf::from);
            found.ok_or_else(|| io::Error::other(format!("cargo did not build `{name}`")))
        };
        let (grammar, probe) = (library("grammar")?, library("differential")?);
        let directory = probe.with_file_name(format!("random-grammars-{}", std::process::id()));
        fs::create_dir_all(&directory)?;
        Ok(Self { grammar, probe, directory })
    }

    /// For each case, the transcript of each of its parsers.
    pub fn transcripts(&self, cases: &[Case]) -> io::Result<Vec<Vec<Transcript>>> {
        let subjects: Vec<Subject<'_>> = (cases.iter())
            .flat_map(|case| case.parsers.iter().map(move |parser| Subject { case, parser }))
            .collect();
        let mut all = self.examine(&subjects)?.into_iter();
        Ok(cases.iter().map(|case| all.by_ref().take(case.parsers.len()).collect()).collect())
    }

    /// What a program of one file prints.
    pub fn run(&self, main: &str) -> io::Result<String> {
        if let Some(errors) = self.compile(main)? {
            return Err(io::Error::other(format!("rustc failed:\n{errors}")));
        }
        let output = Command::new(self.directory.join("main")).stderr(Stdio::inherit()).output()?;
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    }

    fn examine(&self, subjects: &[Subject<'_>]) -> io::Result<Vec<Transcript>> {
        let mut transcripts: Vec<Option<Transcript>> = subjects.iter().map(|_| None).collect();
        let mut left: Vec<usize> = (0..subjects.len()).collect();
        for (index, subject) in subjects.iter().enumerate() {
            let source = module(&subject.case.grammar, subject.parser);
            fs::write(self.directory.join(format!("parser{index}.rs")), source)?;
        }
        // Each parser has a file, so an error's place tells which to leave out of the next attempt.
        while let Some(errors) = self.compile(&main(&left))? {
            let before = left.len();
            left.retain(|&index| {
                let file = format!("parser{index}.rs:");
                let own: Vec<&str> = errors.lines().filter(|it| it.starts_with(&file)).collect();
                transcripts[index] =
                    (!own.is_empty()).then(|| Transcript::NotCompiled(own.join("\n")));
                own.is_empty()
            });
            if left.len() == before {
                return Err(io::Error::other(format!("rustc failed:\n{errors}")));
            }
        }
        for index in left {
            transcripts[index] = Some(Transcript::Answers(self.ask(index, subjects[index])?));
        }
        Ok(transcripts.into_iter().flatten().collect())
    }

    /// Gives rustc's errors, if there are any.
    fn compile(&self, main: &str) -> io::Result<Option<String>> {
        fs::write(self.directory.join("main.rs"), main)?;
        let library = |name: &str, path: &Path| format!("--extern={name}={}", path.display());
        let output = Command::new(std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()))
            .args(["main.rs", "--edition=2024", "--error-format=short", "--cap-lints=allow"])
            .args(["-Cstrip=debuginfo", "-Ccodegen-units=1", "-Cembed-bitcode=no"])
            .args([library("grammar", &self.grammar), library("differential", &self.probe)])
            .arg(format!("-Ldependency={}", self.probe.with_file_name("deps").display()))
            .current_dir(&self.directory)
            .output()?;
        Ok((!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned()))
    }

    fn ask(&self, index: usize, Subject { case, parser }: Subject<'_>) -> io::Result<Vec<Answer>> {
        let [requests, answers] = ["requests", "answers"].map(|name| self.directory.join(name));
        fs::write(
            &requests,
            case.requests(parser).map(|it| it.encode() + "\n").collect::<String>(),
        )?;
        let mut child = Command::new(self.directory.join("main"))
            .arg(index.to_string())
            .stdin(File::open(&requests)?)
            .stdout(File::create(&answers)?)
            .stderr(Stdio::null())
            .spawn()?;
        let start = Instant::now();
        while child.try_wait()?.is_none() {
            if start.elapsed() > PATIENCE {
                child.kill()?;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
        let text = fs::read_to_string(&answers)?;
        let whole_lines = text.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
        Ok(whole_lines.map(Answer::decode).collect())
    }
}

impl Drop for Compiler {
    fn drop(&mut self) {
        // What stays behind is only litter in the target directory.
        let _ = fs::remove_dir_all(&self.directory);
    }
}

/// A program that serves the parser whose number is its argument.
fn main(parsers: &[usize]) -> String {
    let modules: String = parsers.iter().map(|index| format!("mod parser{index};\n")).collect();
    let arm = |index| format!("\"{index}\" => differential::probe::serve(parser{index}::call),\n");
    let arms: String = parsers.iter().map(arm).collect();
    format!(
        "{modules}fn main() {{ match &*std::env::args().nth(1).unwrap() {{ {arms} _ => {{}} }} }}"
    )
}

/// The macro call, as a user would write it.
pub fn source(grammar: &Grammar, parser: &Parser) -> String {
    let body: String = grammar.to_string().lines().map(|line| format!("    {line}\n")).collect();
    format!("grammar::grammar! {{\n    #[parser({})]\n    impl Host;\n{body}}}", parser.options())
}

fn module(grammar: &Grammar, parser: &Parser) -> String {
    let input = if grammar.vocabulary.lexer == Lexer::External { "lex(input)" } else { "input" };
    let mut arms = String::new();
    for entry in grammar.entries() {
        let given = grammar[entry].inherited.iter().map(|attribute| match attribute.ty {
            Type::Shared => ", Value::given().shared()",
            Type::Plain => ", Value::given().plain()",
            _ => ", Value::given()",
        });
        let given: String = given.collect();
        for &method in &parser.methods {
            let (variant, given) = match method {
                Method::Parse => ("Parsed", &*given),
                Method::Recover => ("Recovered", &*given),
                Method::Tree => ("Tree", ""),
                Method::Annotate => ("Annotated", &*given),
                Method::Prefix => ("Prefix", &*given),
                Method::Syntax => ("Syntax", ""),
                Method::Expected => ("Expected", ""),
            };
            let call = format!("Host(log).{}_r{}({input}{given})", method.name(), entry.0);
            arms += &format!("(Method::{method:?}, {}) => Returned::{variant}({call}),\n", entry.0);
        }
    }
    format!(
        "use differential::probe::*;\nstruct Host(Log);\n{}\n\
         pub fn call(log: Log, method: Method, entry: usize, input: &str) -> Returned<'_> {{\n\
         match (method, entry) {{\n{arms}_ => unreachable!() }} }}\n",
        source(grammar, parser)
    )
}
