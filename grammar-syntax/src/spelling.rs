//! Names: the nearest one to a misspelling, and the snake case of a rule's.

/// The candidate that `name` most likely stands for, if any is close.
pub(crate) fn nearest<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let letters =
        |word: &str| word.chars().flat_map(char::to_lowercase).take(64).collect::<Vec<_>>();
    let wrong = letters(name);
    let scored =
        candidates.into_iter().map(|candidate| (distance(&wrong, &letters(candidate)), candidate));
    scored
        .min_by_key(|&(edits, _)| edits)
        .filter(|&(edits, _)| edits <= wrong.len().div_ceil(3).min(wrong.len() - 1))
        .map(|best| best.1)
}

/// The number of insertions, deletions, changes and swaps between two words.
fn distance(one: &[char], other: &[char]) -> usize {
    let mut rows = vec![(0..=other.len()).collect::<Vec<_>>()];
    for (i, &letter) in one.iter().enumerate() {
        let mut row = vec![i + 1];
        for (j, &rival) in other.iter().enumerate() {
            let mut edits =
                (rows[i][j] + usize::from(letter != rival)).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && letter == other[j - 1] && rival == one[i - 1] {
                edits = edits.min(rows[i - 1][j - 1] + 1);
            }
            row.push(edits);
        }
        rows.push(row);
    }
    rows[one.len()][other.len()]
}

/// `JSONValue` becomes `json_value`.
pub(crate) fn snake_case(name: &str) -> String {
    let letters: Vec<char> = name.trim_start_matches("r#").chars().collect();
    let mut snake = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let starts_word = at > 0
            && letter.is_uppercase()
            && letters[at - 1] != '_'
            && (!letters[at - 1].is_uppercase()
                || letters.get(at + 1).is_some_and(|next| next.is_lowercase()));
        if starts_word {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}
