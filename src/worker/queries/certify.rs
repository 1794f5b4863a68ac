//! Makes a certificate, a fraction of a second for each question. Its text is packed and handed to the browser as it
//! comes, so the worker's memory does not grow with the proof.

use std::task::Poll;

use serde::{Deserialize, Serialize};

use super::{Findings, OpenInstance};
use crate::certificate::{Certification, FILES, Stage, check_settings};
use crate::format::zip::{self, Member};
use crate::worker::now;
use crate::worker::wire::{Content, Packed};

/// Milliseconds of work for one answer.
const TURN_MS: f64 = 150.0;

#[derive(Serialize, Deserialize)]
pub struct Certifying {
    pub activity: String,
    /// How much is done, once that is known.
    pub fraction: Option<f64>,
    /// The zip archive, at the end.
    pub file: Option<Content>,
}

pub struct Job {
    certification: Certification,
    members: [Member; 2],
    /// The packed data of each member so far.
    parts: [Vec<Content>; 2],
}

fn part(bytes: &[u8]) -> Content {
    Content::new(bytes, "")
}

impl OpenInstance {
    pub(super) fn certify(&mut self, run: Option<Packed<Findings>>) -> Result<Certifying, String> {
        let mut job = match run {
            Some(run) => Job::new(self, &run.unpack())?,
            None => self.certifying.take().ok_or("the worker has been lost")?,
        };
        let state = job.advance(self)?;
        self.certifying = state.file.is_none().then_some(job);
        Ok(state)
    }
}

impl Job {
    fn new(opened: &OpenInstance, run: &Findings) -> Result<Self, String> {
        check_settings(&run.settings)?;
        let certification = Certification::new(&opened.problem, &run.outcome().front)?;
        Ok(Self { certification, members: FILES.map(Member::new), parts: Default::default() })
    }

    /// After an error or a file, the job is over.
    fn advance(&mut self, opened: &OpenInstance) -> Result<Certifying, String> {
        let (until, mut polled) = (now() + TURN_MS, Poll::Pending);
        while polled.is_pending() && now() < until {
            polled = self.certification.advance();
            self.members
                .iter_mut()
                .zip(self.certification.take_text())
                .for_each(|(member, text)| member.write(&text));
        }
        if self.members.iter().map(Member::size).sum::<u64>() > Member::MOST_BYTES {
            return Err(
                "the proof is larger than 4 GB; `paretoscope certify` on the command line has no such limit"
                    .into(),
            );
        }
        for (member, parts) in self.members.iter_mut().zip(&mut self.parts) {
            parts.extend(Some(member.take()).filter(|packed| !packed.is_empty()).map(|packed| part(&packed)));
        }
        let file = match polled {
            Poll::Pending => None,
            Poll::Ready(Ok(())) => Some(self.archive()?),
            Poll::Ready(Err(missing)) => return Err(missing.describe(&opened.problem.presenter())),
        };
        let fraction =
            if let Stage::Writing(fraction) = self.certification.stage() { Some(fraction) } else { None };
        Ok(Certifying { activity: self.certification.activity(), fraction, file })
    }

    fn archive(&mut self) -> Result<Content, String> {
        let (frame, mut all) = (zip::frame(&mut self.members), Vec::new());
        for ([header, last], parts) in frame.members.iter().zip(&mut self.parts) {
            all.extend([part(header)].into_iter().chain(parts.drain(..)).chain([part(last)]));
        }
        all.push(part(&frame.directory));
        Content::joined(&all, "application/zip").ok_or_else(|| "the browser has no room for the proof".into())
    }
}
