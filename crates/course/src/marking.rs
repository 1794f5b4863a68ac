//! Marks hand-ins against the teacher's own copy of the homework.

use paretoscope_solver::sorting::Sorting;
use serde::{Deserialize, Serialize};

use super::Lesson;
use super::homework::{HandIn, wording};
use super::quiz::Answer;
use super::variant::{Cache, Variant};
use paretoscope_solver::format::origin::RELEASE;
use paretoscope_solver::format::table::text_cell;
use paretoscope_solver::format::{printable, quote};

/// The marks of one student.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    /// The student's ID.
    pub student: String,
    /// For each question; `None` if it cannot be posed on this student's instance, or no longer has their choice.
    pub marks: Vec<Option<u32>>,
    /// The marks of the other questions.
    pub out_of: u32,
    /// What the student gave for each question.
    pub answers: Vec<Answer>,
    /// When the hand-in was saved, by the student's clock.
    pub saved: String,
    /// The name of the hand-in's file.
    pub file: String,
    /// What the teacher should know about this hand-in.
    pub remarks: Vec<String>,
}

/// A file's row, or its name and why it has none.
pub type Marked = Result<Row, (String, String)>;

/// The marks of a whole class.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Gradebook {
    /// What each question is worth.
    pub worth: Vec<u32>,
    /// One for each student, in the order of their IDs.
    pub rows: Vec<Row>,
    /// The files that do not count, each with the reason.
    pub set_aside: Vec<(String, String)>,
}

/// Marks one hand-in, given the name and the contents of its file.
pub fn mark(lesson: &Lesson<'_>, file: &str, bytes: &[u8], cache: &Cache) -> Marked {
    let file = printable(file, 200);
    HandIn::read(bytes).and_then(|hand_in| row(lesson, hand_in, &file, cache)).map_err(|cause| (file, cause))
}

fn row(lesson: &Lesson<'_>, hand_in: HandIn, file: &str, cache: &Cache) -> Result<Row, String> {
    let (expected, questions) = (lesson.homework.unwrap_or_default(), lesson.questions().count());
    if hand_in.homework != expected {
        return Err(format!("it is for the homework {}, not {}", quote(&hand_in.homework), quote(expected)));
    }
    let student = quote(&hand_in.student);
    let variant = Variant::draw(lesson, &hand_in.student, cache)
        .map_err(|fault| format!("the homework fails for {student}: {fault}"))?;
    let other = format!("{student} answered another version of this homework");
    if hand_in.instance != variant.instance_checksum() {
        return Err(format!("{other}, whose instance differs"));
    }
    if hand_in.answers.len() != questions {
        return Err(format!("{other}, with {} questions and not {questions}", hand_in.answers.len()));
    }
    let (mut marks, mut out_of, mut remarks) = (Vec::new(), 0, Vec::new());
    if hand_in.version.as_deref() != Some(RELEASE) {
        let other = hand_in
            .version
            .map_or("an earlier release".into(), |it| format!("release {}", printable(&it, 20)));
        remarks.push(format!("saved with {other} but marked with {RELEASE}: answers about runs may differ"));
    }
    for (number, ((place, question), answered)) in (1..).zip(lesson.questions().zip(&hand_in.answers)) {
        let mut remark = |text: &str| remarks.push(format!("Q{number}: {text}"));
        let is_right = variant.working(lesson.pages[place].at, |scope| {
            let posed = question.pose(scope, true)?;
            if wording(&posed.quiz.prompt) != answered.question {
                remark("the student read another wording");
            }
            // The teacher may have reworded the choice since, so the answer need not be wrong.
            if let Some(choice) = posed.quiz.unknown_choice(&answered.answer) {
                remark(&format!(
                    "not marked: {} is no longer among the choices; mark it by hand",
                    quote(choice)
                ));
                return Ok(None);
            }
            if let (Err(cause), [_, ..]) = (posed.given(&answered.answer), &answered.answer[..]) {
                remark(&cause);
            }
            posed.is_right(scope, &answered.answer).map(Some)
        });
        let is_right = is_right.map_err(|fault| remark(&format!("not marked: {fault}"))).ok().flatten();
        marks.push(is_right.map(|is_right| u32::from(is_right) * question.marks));
        out_of += is_right.map_or(0, |_| question.marks);
    }
    let answers = hand_in.answers.into_iter().map(|answered| answered.answer).collect();
    Ok(Row {
        student: variant.student,
        marks,
        out_of,
        answers,
        saved: printable(&hand_in.saved, 30),
        file: file.into(),
        remarks,
    })
}

impl Row {
    /// The sum of the marks.
    pub fn total(&self) -> u32 {
        self.marks.iter().flatten().sum()
    }
}

impl Gradebook {
    /// Of a student's files, the one saved last counts. The order of `files` changes nothing.
    pub fn new(lesson: &Lesson<'_>, files: Vec<Marked>) -> Self {
        let mut book = Self {
            worth: lesson.questions().map(|(_, question)| question.marks).collect(),
            ..Self::default()
        };
        let mut rows: Vec<Row> =
            files.into_iter().filter_map(|file| file.map_err(|it| book.set_aside.push(it)).ok()).collect();
        rows.order_by(|a, b| {
            (&a.student, &b.saved, &a.file, &a.answers).cmp(&(&b.student, &a.saved, &b.file, &b.answers))
        });
        for row in rows {
            let Some(counted) = book.rows.last_mut().filter(|counted| counted.student == row.student) else {
                book.rows.push(row);
                continue;
            };
            let cause = if counted.answers == row.answers {
                format!("it is a duplicate: {} has the same answers in {}", quote(&row.student), counted.file)
            } else {
                counted.remarks.push(format!(
                    "{} has other answers, for a total of {}",
                    row.file,
                    row.total()
                ));
                let when = if counted.saved == row.saved { "at the same time" } else { "later" };
                format!(
                    "it is a duplicate: {} saved {} {when}, and that counts",
                    quote(&row.student),
                    counted.file
                )
            };
            book.set_aside.push((row.file, cause));
        }
        book.set_aside.order_by(Ord::cmp);
        book
    }

    /// The headings, and the cells of each student.
    pub fn cells(&self) -> Vec<Vec<String>> {
        let questions = (1..=self.worth.len()).map(|number| format!("Q{number}"));
        let rest = ["total", "out of", "saved", "file", "remarks"].map(String::from);
        let headings = ["student".into()].into_iter().chain(questions).chain(rest).collect();
        let cells = |row: &Row| {
            let marks =
                row.marks.iter().map(|marks| marks.map_or_else(String::new, |marks| marks.to_string()));
            let rest = [
                row.total().to_string(),
                row.out_of.to_string(),
                row.saved.clone(),
                row.file.clone(),
                row.remarks.join("; "),
            ];
            [row.student.clone()].into_iter().chain(marks).chain(rest).collect()
        };
        [headings].into_iter().chain(self.rows.iter().map(cells)).collect()
    }

    /// The marks as CSV, with a row for each student.
    pub fn csv(&self) -> String {
        paretoscope_solver::format::written(|out| {
            let mut csv = csv::Writer::from_writer(out);
            self.cells()
                .iter()
                .try_for_each(|row| csv.write_record(row.iter().map(|cell| text_cell(cell).into_owned())))?;
            csv.flush()
        })
    }
}
