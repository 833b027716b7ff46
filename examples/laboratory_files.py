"""One synthetic Taiwan car test as a laboratory would send it: its own form, its logger's file, and its standing data."""

import io
import json
from datetime import datetime
from typing import Any

import openpyxl
from openpyxl.styles import Font

import shedcheck

PROCEDURE = "tw-car-2008"
_FUEL_ROWS = (
    ("ron", "研究法辛烷值 RON", "", 95, None),
    ("density", "密度 @15℃", "kg·m⁻³", 740, 754),
    ("vapour_pressure", "雷氏蒸氣壓", "kPa", 56, 60),
    ("sulfur", "硫含量", "mg/kg", None, 10),
)


def _phase(title: str, readings: list[dict[str, Any]], grams: str) -> list[list[Any]]:
    def row(label: str, name: str, scale: float = 1) -> list[Any]:
        return [label, *(round(float(each[name]) * scale, 3) for each in readings)]

    return [
        [],
        [title],
        ["項目", "初值", "終值"],
        ["時間", *(datetime.fromisoformat(each["time"]) for each in readings)],
        row("THC /ppmC", "hc"),
        row("室內溫度 (℃)", "temperature"),
        row("大氣壓 [mbar]", "pressure", 10),
        ["HC 排放量 (mg)", round(float(grams) * 1000)],
    ]


def _form(record: dict[str, Any]) -> bytes:
    report, declared, fuel = record["report"], record.pop("declared"), record["fuel"]["properties"]
    sheets = {
        "測試紀錄": [
            ["汽油汽車蒸發排放測試紀錄表（第四期，合成數據）"],
            ["案件編號", report.pop("number"), "送測廠商", report.pop("applicant")],
            ["測試機構", report.pop("laboratory"), "車型名稱", record["vehicle"].pop("model")],
            ["SHED 容積 (m3)", record["enclosure"].pop("volume"), "SHED 編號", record["enclosure"].pop("id")],
            *_phase("一、日間蒸發測試", record["diurnal"].pop("readings"), declared["diurnal"]),
            *_phase("二、熱靜置測試", record["hot_soak"].pop("readings"), declared["hot_soak"]),
            [],
            ["總排放量 (g/test)", declared["total"], "排放標準 (g/test)", 2],
        ],
        "油品": [
            ["測試油品分析"],
            ["項目", "單位", "下限", "上限", "結果"],
            *([label, unit, low, high, fuel.pop(name)] for name, label, unit, low, high in _FUEL_ROWS),
        ],
    }
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for cells in rows:
            sheet.append(cells)
            if len(cells) == 1:
                sheet.cell(sheet.max_row, 1).font = Font(bold=True)
        for letter in "ABCDE":
            sheet.column_dimensions[letter].width = 26
    book.save(buffer)
    return buffer.getvalue()


def _logger(record: dict[str, Any]) -> bytes:
    """The tank's probe is unplugged after the diurnal."""
    rows = [*record["diurnal"].pop("log"), *record["hot_soak"].pop("log")]
    lines = ["記錄器型號,合成數據", "取樣週期,60 秒", "", ",,CH1,CH2", "日期,時間,SHED 氣溫,油箱油溫", ",,℃,℃"]
    for row in rows:
        day, clock = row["time"].replace("-", "/").split("T")
        lines.append(f"{day},{clock},{row['temperature']},{row.get('fuel_temperature', 'BURNOUT')}")
    return "\r\n".join(lines).encode("cp950")


def laboratory_files(validator: shedcheck.Validator) -> dict[str, bytes]:
    record = json.loads(validator.template(PROCEDURE, example=True, format="json"))
    files = {"form.xlsx": _form(record), "logger.csv": _logger(record)}
    return {**files, "standing-data.xlsx": validator.convert(record, "xlsx")}
