// Prints each sheet of a workbook as ExcelJS reads it.
import ExcelJS from "exceljs";

const workbook = await new ExcelJS.Workbook().xlsx.readFile(process.argv[2]);
const rowsOf = sheet => sheet.getSheetValues().slice(1);
const sheets = workbook.worksheets.map(sheet => [sheet.name, rowsOf(sheet).map(row => row.slice(1))]);
console.log(JSON.stringify(Object.fromEntries(sheets)));
