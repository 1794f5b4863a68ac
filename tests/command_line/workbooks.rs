//! `table` on `.xlsx` and `.ods` files, which XlsxWriter and odfpy have written.

use super::Folder;

const XLSX: &[u8] = include_bytes!("../fixtures/workbooks/menu.xlsx");

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("menu.xlsx", XLSX);
    folder.write("menu.ods", include_bytes!("../fixtures/workbooks/menu.ods"));
    folder
}

#[test]
fn a_workbook_gives_the_model_of_its_table() {
    let folder = folder();
    folder.write(
        "menu.csv",
        "Dish;Course;Price (EUR);Joy\nCrème brûlée;Dessert;4,5;7\nSoup, of the day;Starter;0,3;2\nPie;Main;1200;9\n",
    );
    let model = |name: &str| folder.text(&format!("table {name} --minimise Price --maximise Joy"));
    assert_eq!([model("menu.xlsx"), model("menu.ods")], [(); 2].map(|()| model("menu.csv")));
    assert!(!folder.text("table menu.xlsx --minimise Joy --leave-out 6").contains("Pie"));
    for sheet in ["drinks", "3"] {
        assert!(
            folder
                .text(&format!("table menu.xlsx --sheet {sheet} --minimise Price"))
                .contains("1 Tea + 6 Wine")
        );
    }
}

#[test]
fn what_is_wrong_with_a_workbook_is_named() {
    let folder = folder();
    folder.write("cut.xlsx", &XLSX[..900]);
    folder.assert_fails("table cut.xlsx --minimise Price", 2, "this workbook is damaged");
    folder.assert_fails("table menu.xlsx --sheet Secret --minimise Price", 2, "`Menu`, `Drinks`, `Stray`");
    folder.assert_fails("table menu.xlsx --sheet Stray --minimise Price", 2, "line 1048576");
}
