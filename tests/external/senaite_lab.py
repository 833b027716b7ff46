"""What a laboratory's staff do in a live SENAITE."""

import base64
import json
import uuid

import httpx
import senaite_recording as recording

from support import example

RECORD = example("tw-car-2008")
_DECLARED = {name.upper(): str(value) for name, value in RECORD["declared"].items()}
RESULTS = _DECLARED | {"RON": "96.5", "SULFUR": "<3"}


def what_senaite_lacks():
    """The rest of the conforming example, as a part."""
    rest = example("tw-car-2008")
    for name in ("declared", "report"):
        del rest[name]
    del rest["hot_soak"]["readings"], rest["diurnal"]["readings"], rest["diurnal"]["log"], rest["vehicle"]["model"]
    del rest["fuel"]["properties"]["ron"], rest["fuel"]["properties"]["sulfur"], rest["fuel"]["specification"]
    return json.dumps(rest)


class Lab:
    def __init__(self):
        self.api = httpx.Client(
            base_url=f"{recording.URL}/@@API/senaite/v1/", auth=("admin", "admin"), timeout=120, trust_env=False
        )
        tag = uuid.uuid4().hex[:6]
        self.client = self.post(
            "create", portal_type="Client", parent_path="/senaite/clients", title=f"範例汽車 {tag}", ClientID=tag
        )
        self.contact = self.post(
            "create", portal_type="Contact", parent_uid=self.client["uid"], Firstname="Synthetic", Surname=tag
        )
        self.services = {each["getKeyword"]: each["uid"] for each in self.items("analysisservice")}
        self.kind = self.new_kind()

    def post(self, path, **body):
        answer = self.api.post(path, json=body)
        assert answer.is_success, answer.text
        return answer.json()["items"][0]

    def items(self, kind, **query):
        return self.api.get(kind, params={"limit": 500, **query}).json()["items"]

    def new_kind(self):
        title = uuid.uuid4().hex[:6]
        return self.post(
            "create",
            portal_type="SampleType",
            parent_path="/senaite/setup/sampletypes",
            title=title,
            prefix="VEH",
            min_volume="1 ml",
        )

    def analyses(self, sample):
        """Of each keyword, the retest if there is one."""
        found = self.items("analysis", getRequestID=sample["id"], complete="true")
        return {each["Keyword"]: each for each in sorted(found, key=lambda each: each["id"])}

    def enter(self, analysis, result, **chosen):
        readings = RECORD.get(analysis["Keyword"].lower(), {}).get("readings", [])
        ends = zip(("first", "last"), readings, strict=False)
        values = {f"{end}_{name}": str(value) for end, row in ends for name, value in row.items()} | chosen
        interims = [{**each, "value": values[each["keyword"]]} for each in analysis["InterimFields"] or ()]
        self.post(f"update/{analysis['uid']}", Result=result, **({"InterimFields": interims} if interims else {}))

    def attach(self, holder, files):
        uids = [
            self.post(
                "create",
                portal_type="Attachment",
                parent_uid=self.client["uid"],
                filename=name,
                AttachmentFile=base64.b64encode(text.encode()).decode(),
            )["uid"]
            for name, text in files.items()
        ]
        held = [each["uid"] for each in self.api.get(holder["uid"]).json()["Attachment"]]
        self.post(f"update/{holder['uid']}", Attachment=held + uids)

    def register(self, keywords, kind=None, **more):
        return self.post(
            "create",
            portal_type="AnalysisRequest",
            parent_uid=self.client["uid"],
            DateSampled="2026-03-10",
            ClientSampleID="Synthetic <b>sedan</b>",
            Client=self.client["uid"],
            Contact=self.contact["uid"],
            SampleType=(kind or self.kind)["uid"],
            Analyses=[self.services[keyword] for keyword in keywords],
            **more,
        )

    def sample(self, results=RESULTS, kind=None, **chosen):
        """A received sample with its results, which conforms."""
        sample = self.register(results, kind)
        self.move(sample, "receive")
        for keyword, analysis in self.analyses(sample).items():
            self.enter(analysis, results[keyword], **chosen)
        rows = (f"{r['time']},{r['temperature']},{r['fuel_temperature']}" for r in RECORD["diurnal"]["log"])
        self.attach(
            sample,
            {"記錄器.csv": "\n".join(["time,temperature,fuel_temperature", *rows]), "rest.json": what_senaite_lacks()},
        )
        return sample

    def move(self, item, transition):
        return self.post(f"update/{item['uid']}", transition=transition)

    def move_analyses(self, sample, *transitions):
        for transition in transitions:
            for analysis in self.analyses(sample).values():
                self.move(analysis, transition)

    def reports(self, sample):
        held = self.api.get(sample["uid"]).json()["Attachment"]
        files = [self.api.get(each["uid"]).json() for each in held]
        return [each for each in files if "shedcheck" in each["AttachmentFile"]["filename"]]

    def download(self, attachment):
        return self.api.get(
            f"{recording.URL.removesuffix('/senaite')}{attachment['path']}/at_download/AttachmentFile"
        ).content

    def remarks(self, sample):
        return [each["content"] for each in self.api.get(sample["uid"]).json()["Remarks"] or []]

    def written(self, sample):
        """Also what a failed write could leave in the client's folder."""
        return (
            len(self.items("attachment", path=self.client["path"], depth=1)),
            len(self.reports(sample)),
            self.remarks(sample),
        )
