//! Finds a way to make the command show one number.

use super::frame::{Frame, seems_syntax_error};
use super::words::{lines, said};
use super::{Heard, START_OF_OUTPUT, Talk, hear_plainly};
use crate::against::Obstacle;
use crate::against::command::runner::{Cut, End, Ran, Runner};

/// No banner or message holds it by chance.
pub const ANSWER: &str = "4271";

/// The commonest comes first.
const ENDINGS: [&str; 4] = [";;", "", ";", ",,"];
/// Those of a group are tried at the same time.
const SHOWS: [&[&str]; 2] = [&["$a", "println($a)"], &["print($a)", "println $a"]];
const MAX_TIMEOUTS: usize = 4;
const NO_PROGRAM: &str = "1 + ) 2";

/// The command has shown the answer.
pub struct Contact {
    /// How it talks, if it is [plain](Talk::frame).
    pub plain: Option<Talk>,
    attempts: Attempts,
    first: Attempt,
}

/// The attempt that came nearest, when none showed the answer.
pub struct Miss {
    pub program: String,
    pub talk: Talk,
    pub heard: Heard,
}

struct Attempt {
    talk: Talk,
    ran: Ran,
}

struct Attempts {
    /// The next group is last.
    untried: Vec<Vec<Talk>>,
    misses: Vec<Attempt>,
}

/// Tries each ending and each way to show a value, unless one is given.
pub fn contact(
    runner: &mut dyn Runner,
    ending: Option<&str>,
    show: Option<&str>,
) -> Result<Result<Contact, Miss>, Obstacle> {
    let mut attempts = Attempts::new(ending, show);
    let mut first = attempts.next_success(runner)?;
    if first.is_none() && runner.takes_a_file() {
        // The `{}` may be meant for another program, such as `xargs`.
        runner.use_standard_input();
        attempts.untried = Attempts::new(ending, show).untried;
        first = attempts.next_success(runner)?;
    }
    let Some(first) = first else { return attempts.nearest().map(Err) };
    let mut plain = first.is_plain().then(|| first.talk.clone());
    if let Some(talk) = plain.as_mut().filter(|talk| ending.is_none() && talk.ending == ";;") {
        let bare = Attempt::make(runner, vec![Talk::plain("", &talk.show)])?.remove(0);
        *talk = if bare.is_plain() { bare.talk } else { first.talk.clone() };
    }
    Ok(Ok(Contact { plain, attempts, first }))
}

impl Contact {
    /// Whether it answers a program while its input is still open, and then another.
    pub fn has_session(&self, runner: &mut dyn Runner) -> Result<bool, Obstacle> {
        Ok(session(runner, &self.first.talk)?.is_some())
    }

    /// Learns what it prints around values and errors, and whether it holds a session.
    pub fn learn_frame(mut self, runner: &mut dyn Runner) -> Result<Result<Talk, Miss>, Obstacle> {
        let mut best = settle(runner, self.first.talk)?;
        // A parser that wants one `;` answers `1;;` too, and then complains of the second.
        while best.talk.is_session
            && best.has_syntax_error()
            && let Some(next) = self.attempts.next_success(runner)?
        {
            let next = settle(runner, next.talk)?;
            if next.talk.is_session && !next.has_syntax_error() {
                best = next;
            }
        }
        let Attempt { mut talk, ran } = best;
        let frame = Frame::around(ANSWER, &ran);
        let Some(mut frame) = frame.filter(|_| !matches!(ran.end, End::Timeout | End::Signal))
        else {
            return Ok(Err(Attempt { talk, ran }.into()));
        };
        talk.is_endless = ran.end == End::Flood;
        let programs = [talk.showing("true"), talk.showing(NO_PROGRAM)];
        let runs = talk.send(runner, &[&programs[0], &programs[1]], false)?;
        frame.learn("true", &runs[0]);
        frame.learn_syntax_error(&runs[1]);
        Ok(Ok(Talk { frame: Some(frame), ..talk }))
    }
}

/// Shows the answer in the way in which all later programs will be run.
fn settle(runner: &mut dyn Runner, talk: Talk) -> Result<Attempt, Obstacle> {
    if let Some(attempt) = session(runner, &talk)? {
        return Ok(attempt);
    }
    let ran = runner.run(&[talk.input(&talk.showing(ANSWER))], START_OF_OUTPUT)?.remove(0);
    Ok(Attempt { talk, ran })
}

fn session(runner: &mut dyn Runner, talk: &Talk) -> Result<Option<Attempt>, Obstacle> {
    if runner.takes_a_file() {
        return Ok(None);
    }
    runner.end_session();
    let talk = Talk { is_session: true, ..talk.clone() };
    let ran = talk.send(runner, &[&talk.showing(ANSWER)], false)?.remove(0);
    let attempt = Attempt { talk, ran };
    Ok((attempt.ran.end == End::Ready && attempt.shows_the_answer()).then_some(attempt))
}

impl Attempts {
    fn new(ending: Option<&str>, show: Option<&str>) -> Self {
        let endings = ending.map_or(ENDINGS.to_vec(), |ending| vec![ending]);
        let groups = show.map_or(SHOWS.map(<[_]>::to_vec).to_vec(), |show| vec![vec![show]]);
        let mut untried = Vec::new();
        for shows in groups {
            let with = |ending| shows.iter().map(|show| Talk::plain(ending, show)).collect();
            untried.extend(endings.iter().copied().map(with));
        }
        untried.reverse();
        Attempts { untried, misses: Vec::new() }
    }

    fn next_success(&mut self, runner: &mut dyn Runner) -> Result<Option<Attempt>, Obstacle> {
        while self.misses.iter().filter(|miss| miss.ran.end == End::Timeout).count() < MAX_TIMEOUTS
            && let Some(group) = self.untried.pop()
        {
            for attempt in Attempt::make(runner, group)? {
                if attempt.shows_the_answer() {
                    return Ok(Some(attempt));
                }
                self.misses.push(attempt);
            }
        }
        Ok(None)
    }

    fn nearest(self) -> Result<Miss, Obstacle> {
        let distance = |miss: &Attempt| {
            (
                miss.has_syntax_error(),
                !miss.ran.stdout.contains(ANSWER),
                miss.ran.end != End::Exit(0),
            )
        };
        let nearest = self.misses.into_iter().min_by_key(distance);
        nearest.map(Miss::from).ok_or_else(|| Obstacle::new("it was never run"))
    }
}

impl Attempt {
    fn make(runner: &mut dyn Runner, talks: Vec<Talk>) -> Result<Vec<Attempt>, Obstacle> {
        let inputs: Vec<String> = talks.iter().map(|it| it.input(&it.showing(ANSWER))).collect();
        let runs = runner.run(&inputs, Cut { after: Some(ANSWER), ..START_OF_OUTPUT })?;
        Ok(talks.into_iter().zip(runs).map(|(talk, ran)| Attempt { talk, ran }).collect())
    }

    fn shows_the_answer(&self) -> bool {
        Frame::around(ANSWER, &self.ran).is_some()
    }

    fn is_plain(&self) -> bool {
        let shows_results = !self.talk.show.starts_with("print");
        shows_results && self.ran.end == End::Exit(0) && lines(&self.ran.stdout) == [ANSWER]
    }

    /// One that prints for ever is judged by how it starts.
    fn has_syntax_error(&self) -> bool {
        let most = if self.ran.end == End::Flood { 1 } else { usize::MAX };
        let start = |text| Vec::from_iter(said(text).into_iter().take(most));
        seems_syntax_error(&start(&self.ran.stdout)) || seems_syntax_error(&start(&self.ran.stderr))
    }
}

impl From<Attempt> for Miss {
    fn from(Attempt { talk, ran }: Attempt) -> Miss {
        Miss { program: talk.showing(ANSWER), heard: hear_plainly(&ran), talk }
    }
}
