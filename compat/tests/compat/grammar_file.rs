//! A stored `.grammar` file, on each back end.

macro_rules! on_kind {
    ($name:ident: $($options:tt)*) => {
        #[test]
        fn $name() {
            #[derive(grammar::Grammar, Default)]
            #[grammar(path = "release/tests/language/words.grammar")]
            #[parser($($options)*)]
            struct Collector {
                words: Vec<String>,
            }

            let mut collector = Collector::default();
            assert_eq!(collector.parse_words("one two\ntrès").unwrap(), 3);
            assert_eq!(collector.words, ["one", "two", "très"]);

            let error = collector.parse_words("one\ntwo ?").unwrap_err();
            assert_eq!(error.kind(), grammar::ErrorKind::InvalidToken);
            assert_eq!((error.line(), error.column(), error.span().range()), (2, 5, 8..9));
            assert_eq!(error.expected(), ["Word", "end of input"]);
        }
    };
}

on_kind!(descent: ll1);
on_kind!(table: ll1, table);
on_kind!(shift_reduce: ielr);
on_kind!(deferred: deferred);
