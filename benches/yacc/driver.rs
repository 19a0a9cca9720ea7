//! Parses each line of standard input with the converted PostgreSQL grammar, and prints the least
//! seconds that all the lines took.

mod postgres;

const ROUNDS: usize = 9;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let mut least = f64::MAX;
    for _ in 0..ROUNDS {
        let start = std::time::Instant::now();
        for line in text.lines() {
            postgres::Postgres.parse_parse_toplevel(line)?;
        }
        least = least.min(start.elapsed().as_secs_f64());
    }
    println!("{least}");
    Ok(())
}
