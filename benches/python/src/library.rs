//! The benchmark's input: the standard library of the `python3` on the path.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

/// The UTF-8 files, less those that are not Python 3: the library's tests have some. With a `size`,
/// an even sample of about so many bytes.
///
/// It is an error if we refuse a file that CPython accepts.
pub fn valid_files(size: Option<usize>) -> io::Result<Vec<File>> {
    let script = "import sysconfig; print(sysconfig.get_path('stdlib'), end='')";
    let root = Command::new("python3").args(["-c", script]).output()?.stdout;
    let mut paths = Vec::new();
    add_sources(Path::new(&*String::from_utf8_lossy(&root)), &mut paths)?;
    paths.sort();
    let total: u64 = paths.iter().flat_map(fs::metadata).map(|file| file.len()).sum();
    let step = size.map_or(1, |size| (total as usize / size).max(1));

    let mut files = Vec::new();
    for path in paths.into_iter().step_by(step) {
        let Ok(text) = String::from_utf8(fs::read(&path)?) else { continue };
        match crate::parse(&text).map(drop) {
            Ok(()) => files.push(File { path, text }),
            Err(error) if cpython_accepts(&path)? => {
                return Err(io::Error::other(format!(
                    "{}, {:?}: {}",
                    path.display(),
                    error.span(),
                    error.message()
                )));
            }
            Err(_) => {}
        }
    }
    Ok(files)
}

fn add_sources(folder: &Path, paths: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in folder.read_dir()? {
        let path = entry?.path();
        if path.is_dir() && !path.ends_with("site-packages") {
            add_sources(&path, paths)?;
        } else if path.extension().is_some_and(|extension| extension == "py") {
            paths.push(path);
        }
    }
    Ok(())
}

fn cpython_accepts(path: &Path) -> io::Result<bool> {
    let script = "import ast, sys; ast.parse(open(sys.argv[1], 'rb').read())";
    Ok(Command::new("python3").args(["-c", script]).arg(path).output()?.status.success())
}
