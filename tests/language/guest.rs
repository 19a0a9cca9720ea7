//! Generated code leans on nothing in the user's scope, and takes none of their names.

macro_rules! on_kind {
    ($name:ident: $($kind:tt)*) => {
        mod $name {
            #[allow(dead_code, non_camel_case_types, unused_macros)]
            #[no_implicit_prelude]
            mod shadowed {
                struct Result; struct Option; struct Vec; struct Box; struct String;
                struct Some; struct None; struct Ok; struct Err; struct Error; struct Span;
                struct str; struct u8; struct u16; struct u32; struct u64; struct usize; struct bool;
                mod core {} mod std {} mod alloc {} mod grammar {}
                macro_rules! matches { () => {} }
                macro_rules! unreachable { () => {} }
                macro_rules! vec { () => {} }

                ::grammar::grammar! {
                    #[parser($($kind)*, recover, tree, annotate)]
                    pub struct Lists;
                    skip r"\s+";
                    skip nested("/*", "*/");
                    #[missing(0)] token N -> i32 = s:r"[0-9]+" => s.parse()?;
                    token Id = r"\p{Alphabetic}+";
                    soft "sum" as Id;
                    left "+";
                    pub Sum -> i32 {
                        a:Sum "+" b:Sum => a + b,
                        "sum" "(" all:Sum* %% "," ")" x:Id? => all[0] + x.map_or(0, |_| 1),
                        N,
                    }
                    pub Tail { "." Tail, () }
                }
            }

            #[test]
            fn shadowed_names() {
                assert_eq!(shadowed::Lists.parse_sum("1 + sum(2, 3,) é").unwrap(), 4);
            }

            #[test]
            fn bindings_with_the_names_of_our_locals() {
                grammar::grammar! {
                    #[parser($($kind)*, recover, annotate)]
                    struct Locals;
                    token N -> u32 = token:r"[0-9]" => token.parse()?;
                    pub All[input: u32, run: u32, cause: u32, stacks: u32] -> u32 {
                        state:N output:N { let (depth, value): (u32, u32) = (state, output); }
                        span @ result:Plus[input + run, cause + stacks] next:N
                            => depth + value + result + next + u32::try_from(span.start)?,
                    }
                    Plus[context: u32, value1_1: u32] -> u32 { value0:N => context + value1_1 + value0 }
                }
                assert_eq!(Locals.parse_all("1234", 10, 20, 30, 40).unwrap(), 112);
            }

            #[test]
            fn fragments_of_macro_rules() {
                macro_rules! operator {
                    (
                        #[$meta:meta] $vis:vis struct $host:ident, $ty:ty, $op:literal, $pattern:expr,
                        $binding:pat, $factor:expr, $block:block, $statement:stmt, $convert:path
                    ) => {
                        grammar::grammar! {
                            #[$meta]
                            $vis struct $host;
                            token N -> $ty = s:$pattern => $convert(s.parse::<u8>()?);
                            pub Value -> $ty {
                                a:Value $op b:Scaled[$factor] => a + b * $factor,
                                "!" { $statement; } => $block
                                $binding:N => 0,
                            }
                            Scaled[by: $ty] -> $ty { n:N => n * by }
                        }
                    };
                }
                operator! {
                    #[parser($($kind)*)] pub(crate) struct Sums, std::primitive::i64, "+", r"[0-9]",
                    _, 1 + 1, { 7 }, assert!(size_of::<u8>() > 0), i64::from
                }
                assert_eq!(Sums.parse_value("!+3").unwrap(), 19);
                assert_eq!(Sums.parse_value("5+1").unwrap(), 4);
            }

            #[test]
            fn names_and_self_from_two_macros() {
                macro_rules! with {
                    ($x:ident $alternative:tt) => {
                        struct Counter(u8);
                        grammar::grammar! {
                            #[parser($($kind)*)]
                            impl Counter;
                            pub Count -> u8 { "a" { self.0 += 1 } $x:One => self.0 + $x, "b" $alternative One }
                            One -> u8 { "1" => 1 }
                        }
                    };
                }
                with!(y { self.0 += 10 });
                let mut counter = Counter(0);
                assert_eq!(["a1", "b1"].map(|input| counter.parse_count(input).unwrap()), [2, 1]);
                assert_eq!(counter.0, 11);
            }
        }
    };
}

on_kind!(descent: ll1);
on_kind!(table: ll1, table);
on_kind!(states_as_code: ielr);
on_kind!(deferred: ielr, deferred);
on_kind!(walk: ielr, deferred, __walk);
