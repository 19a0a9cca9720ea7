//! Dates and times, as in RFC 3339. The lexer checks their form, and this module their ranges.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;

pub enum Datetime {
    Offset(Date, Time, Offset),
    Local(Date, Time),
    Date(Date),
    Time(Time),
}

pub struct Date {
    year: u16,
    month: u8,
    day: u8,
}

pub struct Time {
    hour: u8,
    minute: u8,
    second: u8,
    nanosecond: u32,
}

pub struct Offset {
    minutes_east: i16,
}

impl Datetime {
    pub fn read(text: &str) -> Result<Self, String> {
        if &text[2..3] == ":" {
            return Ok(Self::Time(Time::read(text)?));
        }
        let date = Date::read(text)?;
        let Some(time) = text.get("1979-05-27T".len()..) else {
            return Ok(Self::Date(date));
        };
        Ok(match time.find(['Z', 'z', '+', '-']) {
            Some(at) => Self::Offset(date, Time::read(&time[..at])?, Offset::read(&time[at..])?),
            None => Self::Local(date, Time::read(time)?),
        })
    }
}

impl Date {
    /// `1979-05-27`
    fn read(text: &str) -> Result<Self, String> {
        let year = number(text[..4].bytes()) as u16;
        let month = field("month", &text[5..7], 1..=12)?;
        let is_leap = year.is_multiple_of(if year.is_multiple_of(100) { 400 } else { 4 });
        let days = match month {
            2 => 28 + u8::from(is_leap),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        Ok(Self { year, month, day: field("day", &text[8..10], 1..=days)? })
    }
}

impl Time {
    /// `07:32:00` or `07:32:00.5`. Digits beyond nanoseconds are cut off.
    fn read(text: &str) -> Result<Self, String> {
        let fraction = text.split_once('.').map_or("", |(_, digits)| digits);
        Ok(Self {
            hour: field("hour", &text[..2], 0..=23)?,
            minute: field("minute", &text[3..5], 0..=59)?,
            // 60 is a leap second.
            second: field("second", &text[6..8], 0..=60)?,
            nanosecond: number(fraction.bytes().chain([b'0'; 9]).take(9)),
        })
    }
}

impl Offset {
    /// `Z` or `-07:00`
    fn read(text: &str) -> Result<Self, String> {
        if text.eq_ignore_ascii_case("Z") {
            return Ok(Self { minutes_east: 0 });
        }
        let hours = field("offset's hour", &text[1..3], 0..=23)?;
        let minutes = field("offset's minute", &text[4..], 0..=59)?;
        let sign = if text.starts_with('-') { -1 } else { 1 };
        Ok(Self { minutes_east: sign * (i16::from(hours) * 60 + i16::from(minutes)) })
    }
}

fn number(digits: impl Iterator<Item = u8>) -> u32 {
    digits.fold(0, |number, digit| number * 10 + u32::from(digit - b'0'))
}

/// The value of two digits.
fn field(name: &str, digits: &str, range: RangeInclusive<u8>) -> Result<u8, String> {
    let value = number(digits.bytes()) as u8;
    if !range.contains(&value) {
        let (first, last) = range.into_inner();
        return Err(format!("the {name} must be from {first:02} to {last}, but is {digits}"));
    }
    Ok(value)
}

impl Display for Datetime {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Offset(date, time, offset) => write!(f, "{date}T{time}{offset}"),
            Self::Local(date, time) => write!(f, "{date}T{time}"),
            Self::Date(date) => date.fmt(f),
            Self::Time(time) => time.fmt(f),
        }
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

impl Display for Time {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        match self.nanosecond {
            0 => Ok(()),
            fraction => f.write_str(format!(".{fraction:09}").trim_end_matches('0')),
        }
    }
}

impl Display for Offset {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let sign = if self.minutes_east < 0 { '-' } else { '+' };
        match self.minutes_east.abs() {
            0 => f.write_str("Z"),
            minutes => write!(f, "{sign}{:02}:{:02}", minutes / 60, minutes % 60),
        }
    }
}
