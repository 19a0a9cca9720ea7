//! What the manual promises about the thread's stack.

use grammar::ErrorKind;

fn on_thread<T: Send>(kibibytes: usize, run: impl FnOnce() -> T + Send) -> T {
    let builder = std::thread::Builder::new().stack_size(kibibytes << 10);
    std::thread::scope(|scope| builder.spawn_scoped(scope, run).unwrap().join().unwrap())
}

fn nested(depth: usize) -> String {
    "(".repeat(depth) + "x" + &")".repeat(depth)
}

#[test]
fn descent_leaves_room_for_a_level_of_large_values() {
    macro_rules! with_size {
        ($($size:literal)*) => {$({
            grammar::grammar! {
                #[parser(ll1)]
                struct Large;
                left "+";
                right "-";
                pub Start -> u8 { block:Block => block[0] }
                Block -> [u8; $size] {
                    mut a:Block "+" b:Block => { a[0] ^= b[0]; a },
                    "-" Block,
                    "(" Block ")",
                    "[" all:Block* %% "," "]" => all.into_iter().next().unwrap_or([0; $size]),
                    "<" inner:Block? ">" => inner.unwrap_or([0; $size]),
                    "x" => [1; $size],
                }
            }
            let parse = |input: &str| on_thread(2048, || Large.parse_start(input).map_err(|it| it.kind()));
            assert_eq!(parse("x"), Ok(1));
            for opener in ["(", "[", "<", "-", "x+(", "([<-"] {
                assert_eq!(parse(&opener.repeat(2000)), Err(ErrorKind::TooDeep), "{opener}");
            }
        })*};
    }
    with_size!(2048 16384 24576 32768);
}

#[test]
fn large_values_fit_a_default_thread_on_every_back_end() {
    macro_rules! on_kinds {
        ($(($($kind:tt)*))*) => {$({
            grammar::grammar! {
                #[parser($($kind)*)]
                struct Large;
                pub Start -> u8 { block:Block => block[0] }
                Block -> [u8; 65536] {
                    "x" => [1; 65536],
                    "k0" a:Block "," _b:Block? ")" => a,
                    "k1" a:Block "," _b:Block? ")" => a,
                    "k2" a:Block "," _b:Block? ")" => a,
                }
            }
            assert_eq!(on_thread(2048, || Large.parse_start("x").ok()), Some(1), stringify!($($kind)*));
        })*};
    }
    on_kinds!((ielr)(ielr, __compiled_states = 1000)(ielr, table)(ielr, deferred, __walk)(ll1)(
        ll1, table
    ));
}

#[test]
fn a_low_max_depth_fits_a_small_thread() {
    grammar::grammar! {
        #[parser(ll1, max_depth = 16)]
        struct Shallow;
        pub Start -> [u8; 1000] { "(" Start ")", "x" => [0; 1000] }
    }
    let parse =
        |depth| on_thread(128, || Shallow.parse_start(&nested(depth)).err().map(|it| it.kind()));
    assert_eq!([parse(2), parse(100_000)], [None, Some(ErrorKind::TooDeep)]);
}

#[test]
fn the_lr_kinds_nest_on_a_small_thread() {
    grammar::grammar! { struct Heap; pub Start -> u8 { "(" Start ")", "x" => 0 } }
    let parse = |depth| on_thread(128, || Heap.parse_start(&nested(depth)).map_err(|it| it.kind()));
    assert_eq!([parse(5000), parse(100_000)], [Ok(0), Err(ErrorKind::TooDeep)]);
}

#[test]
fn parses_inside_each_other_share_a_thread_if_their_allowances_fit() {
    grammar::grammar! {
        #[parser(ll1, max_depth = 192)]
        struct Quoting;
        token Quoted = r"![<]+";
        pub Start -> [u64; 128] {
            "(" inner:Start ")" => inner.map(|word| word + 1),
            "x" => [0; 128],
            quoted:Quoted => self.parse_start(&quoted[1..].replace('<', "("))?,
        }
    }
    let kinds = (0..200).step_by(10).map(|depth| {
        let input = "(".repeat(depth) + "!" + &"<".repeat(5000);
        on_thread(2048, || Quoting.parse_start(&input).unwrap_err().kind())
    });
    let mut kinds: Vec<ErrorKind> = kinds.collect();
    kinds.dedup();
    assert_eq!(kinds, [ErrorKind::Action, ErrorKind::TooDeep]);
}
