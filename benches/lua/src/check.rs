//! Says whether standard input is Lua. Builds are measured on this program, since the race's own
//! code would add a constant that flatters their ratios.

fn main() -> std::io::Result<()> {
    let text = std::io::read_to_string(std::io::stdin())?;
    for lua::Parser { contestant, .. } in lua::PARSERS {
        println!("{}: {}", contestant.name, (contestant.accepts)(&text));
    }
    Ok(())
}
