"""The texts that this plugin cites, and their tables."""

from shedcheck.kit import Language, Regulation, _, load_table, traces

COMPONENTS = Regulation(
    "车用部件及材料蒸发性污染物排放检测方法及限值要求",
    _("An undated, unnumbered copy"),
    "Test Method and Limits for Evaporative Emissions of Vehicle Components and Materials",
)
CHINA_6 = Regulation(
    "GB 18352.6-2016 轻型汽车污染物排放限值及测量方法（中国第六阶段）",
    _("The edition of 2016, from a summary of it"),
    "Limits and Measurement Methods for Emissions from Light-Duty Vehicles (China 6)",
)

TABLES = load_table(__package__, "tables.toml")
PROFILES = {name: traces.hourly(temperatures) for name, temperatures in TABLES["profiles"].items()}

# A minute, plus the 15 s to which a recorder must resolve time.
ONCE_A_MINUTE = "≤ 75 s"

WORDING: dict[Language, dict[str, str]] = {
    "zh-Hans": {
        "漏气率": "平均泄漏速率", "气密检查": "气密性测试", "泄漏检查": "气密性测试", "风速": "气流速度", "注入": "喷入",
        "内壁温度": "内表面温度", "风扇风量": "风扇送风量", "量距气体": "校正气",
    }
}  # fmt: skip
