//! A stack machine. Its one memory holds both code and data, and it starts at address 0.

use grammar::Span;
use std::io::{self, Write};

pub type Word = i64;

/// How many values, and how many calls in progress, the machine has room for.
const STACK_SIZE: usize = 1 << 16;

/// The first word of an instruction. Those up to `Call` have their operand in a second word.
#[derive(Clone, Copy)]
pub enum Opcode {
    /// Pushes the operand.
    Push = 1,
    /// Pushes the word at an address.
    Load,
    /// Pops a value into the word at an address.
    Store,
    Jump,
    /// Pops a value, and jumps if it is 0.
    JumpIfZero,
    /// Jumps, until the matching `Return`.
    Call,
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Pops two values, and pushes 1 if the one below was less, or else 0.
    Less,
    Duplicate,
    Drop,
    Swap,
    /// Pops a value, and prints it on a line.
    Print,
    Return,
    /// Ends the run, as does reaching the end of the memory.
    Halt,
}

impl Opcode {
    fn decode(word: Word) -> Option<Self> {
        use Opcode::*;
        let all = [
            Push, Load, Store, Jump, JumpIfZero, Call, Add, Subtract, Multiply, Divide, Less,
            Duplicate, Drop, Swap, Print, Return, Halt,
        ];
        all.into_iter().find(|&opcode| opcode as Word == word)
    }
}

/// A word of memory, with the statement that it was assembled from.
pub struct Cell {
    pub word: Word,
    pub at: Span,
}

/// Why a run ended early.
pub enum Stop {
    Fault { at: Span, message: &'static str },
    Output(io::Error),
}

pub struct Machine {
    memory: Vec<Cell>,
    /// The address of the next word to read.
    next: usize,
    values: Vec<Word>,
    /// Where each call in progress goes back to.
    returns: Vec<usize>,
}

impl Machine {
    pub fn new(memory: Vec<Cell>) -> Self {
        Self { memory, next: 0, values: Vec::new(), returns: Vec::new() }
    }

    pub fn run(&mut self, output: &mut dyn Write) -> Result<(), Stop> {
        while let Some(&Cell { at, .. }) = self.memory.get(self.next) {
            if let Some(value) = self.step().map_err(|message| Stop::Fault { at, message })? {
                writeln!(output, "{value}").and_then(|()| output.flush()).map_err(Stop::Output)?;
            }
        }
        Ok(())
    }

    /// Runs one instruction, and gives what it prints.
    fn step(&mut self) -> Result<Option<Word>, &'static str> {
        match Opcode::decode(self.fetch()?).ok_or("this is not an instruction")? {
            Opcode::Push => {
                let value = self.fetch()?;
                self.values.push(value);
            }
            Opcode::Load => {
                let value = *self.addressed()?;
                self.values.push(value);
            }
            Opcode::Store => *self.addressed()? = self.pop()?,
            Opcode::Jump => self.next = self.address()?,
            Opcode::JumpIfZero => {
                let target = self.address()?;
                if self.pop()? == 0 {
                    self.next = target;
                }
            }
            Opcode::Call => {
                let target = self.address()?;
                self.returns.push(std::mem::replace(&mut self.next, target));
            }
            Opcode::Add => self.apply(Word::checked_add)?,
            Opcode::Subtract => self.apply(Word::checked_sub)?,
            Opcode::Multiply => self.apply(Word::checked_mul)?,
            Opcode::Divide if self.values.last() == Some(&0) => return Err("division by zero"),
            Opcode::Divide => self.apply(Word::checked_div)?,
            Opcode::Less => self.apply(|left, right| Some(Word::from(left < right)))?,
            Opcode::Duplicate => {
                let top = self.pop()?;
                self.values.extend([top, top]);
            }
            Opcode::Drop => _ = self.pop()?,
            Opcode::Swap => {
                let swapped = [self.pop()?, self.pop()?];
                self.values.extend(swapped);
            }
            Opcode::Print => return self.pop().map(Some),
            Opcode::Return => self.next = self.returns.pop().ok_or("no call is in progress")?,
            Opcode::Halt => self.next = self.memory.len(),
        }
        if self.values.len().max(self.returns.len()) > STACK_SIZE {
            return Err("the stack is full");
        }
        Ok(None)
    }

    fn fetch(&mut self) -> Result<Word, &'static str> {
        let cell = self.memory.get(self.next).ok_or("the operand is missing")?;
        self.next += 1;
        Ok(cell.word)
    }

    /// Reads an operand that is an address. A label on the last line is that of the memory's end.
    fn address(&mut self) -> Result<usize, &'static str> {
        let address = usize::try_from(self.fetch()?).ok();
        address.filter(|&it| it <= self.memory.len()).ok_or("the address is outside the program")
    }

    /// The word whose address is the operand.
    fn addressed(&mut self) -> Result<&mut Word, &'static str> {
        let address = self.address()?;
        Ok(&mut self.memory.get_mut(address).ok_or("the address is outside the program")?.word)
    }

    fn pop(&mut self) -> Result<Word, &'static str> {
        self.values.pop().ok_or("the stack is empty")
    }

    fn apply(&mut self, operator: fn(Word, Word) -> Option<Word>) -> Result<(), &'static str> {
        let (right, left) = (self.pop()?, self.pop()?);
        self.values.push(operator(left, right).ok_or("the result does not fit in a word")?);
        Ok(())
    }
}
