//! Our contestants alone, over the standard library.

fn main() -> std::io::Result<()> {
    let race = stopwatch::Race::from_arguments(python::CONTESTANTS);
    let files = python::library::valid_files(race.size)?;
    race.run(&files.iter().map(|file| &*file.text).collect::<Vec<_>>());
    Ok(())
}
