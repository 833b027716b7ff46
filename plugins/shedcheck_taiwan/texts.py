"""The texts that this plugin cites, and their tables."""

from shedcheck.kit import Language, Regulation, Unchecked, _, load_table

CAR = Regulation(
    "汽油汽車蒸發排放測試方法與程序",
    _("The undated edition that names the stage of 2019-09-01"),
    "Evaporative Emission Test Methods and Procedures for Petrol Vehicles",
)
MOTORCYCLE = Regulation(
    "機車蒸發污染測試方法及程序",
    _("As announced on 2016-02-05"),
    "Evaporative Pollution Test Methods and Procedures for Motorcycles",
)
STANDARDS = Regulation(
    "移動污染源空氣污染物排放標準", _("The text of 2020-07-27"), "Air Emission Standards of Mobile Source"
)
CAR_LIMIT = STANDARDS("第4條")
MOTORCYCLE_LIMIT = STANDARDS("第7條")

TABLES = load_table(__package__, "tables.toml")

# A minute, plus the 15 s to which a recorder must resolve time.
ONCE_A_MINUTE = "≤ 75 s"
NO_CRANKCASE_TEST = _("The crankcase requirement is not covered: the text sets no test for it.")
DURABILITY = Unchecked(
    CAR_LIMIT, _("A deterioration factor for durability is declared for the family, and is not applied here.")
)

Wording = dict[Language, dict[str, str]]
CAR_WORDING: Wording = {
    "zh-Hant": {
        "預先調整駕駛": "預備駕駛", "預先調整": "預備駕駛", "氣瓶預先調整": "氣瓶預先調整", "背景排放量": "背景濃度",
        "背景檢查": "背景濃度確認", "運轉損失": "運轉洩漏", "老化": "劣化", "丙烷注入量": "丙烷導入量",
    }
}  # fmt: skip
_MOTORCYCLE_TERMS = {
    "日間蒸發": "日間加熱", "預先調整駕駛": "預先調整", "跨距確認": "全刻度校正", "密閉室法": "密閉室測定法",
    "初值": "初始讀值", "終值": "最終讀值", "燃料溫度": "燃油溫度",
}  # fmt: skip
MOTORCYCLE_WORDING: Wording = {"zh-Hant": _MOTORCYCLE_TERMS, "zh-Hans": {"昼夜换气": "昼间换气"}}
EARLY_MOTORCYCLE_WORDING: Wording = MOTORCYCLE_WORDING | {"zh-Hant": _MOTORCYCLE_TERMS | {"測試駕駛": "第二次暖車"}}
