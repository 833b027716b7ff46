"""SENAITE's samples, attachments and remarks, with the traps of its JSON API handled."""

import base64
import html
from collections.abc import Collection
from itertools import islice
from typing import Any

from shedcheck import File
from shedcheck.kit import _
from shedcheck.lims.site import PAGE, Forbidden, Item, Site, patiently

_DEEPEST_PARTITION = 8
_MANAGERS = {"LabManager", "Manager"}
_NOT_FOR_WRITING = {
    "Anonymous", "Authenticated", "Member", "Analyst", "Client", "ClientGuest", "LabClerk", "Preserver", "Publisher",
    "RegulatoryInspector", "Sampler", "SamplingCoordinator", "Verifier",
}  # fmt: skip


def references(value: Any) -> list[str]:
    """An empty list of references comes as `{}`, and a single one may come bare."""
    return [each["uid"] for each in ([value] if isinstance(value, dict) else value or []) if each]


def name_of(attachment: Item) -> str:
    return str((attachment.get("AttachmentFile") or {}).get("filename") or "")


def remarks_of(sample: Item) -> list[str]:
    """The newest first."""
    return [html.unescape(remark.get("content", "")) for remark in sample.get("Remarks") or ()]


class Senaite(Site):
    def log_in(self) -> None:
        """A search with a wrong password gives an empty list, and no error."""
        try:
            self.read("auth")
        except Forbidden:
            raise self.problem(_("SENAITE refused the login. Check SENAITE_USER and SENAITE_PASSWORD.")) from None

    def sample(self, id: str) -> Item:
        # A filter that SENAITE does not know returns everything, so every item is checked.
        found = self.search("analysisrequest", id=id, complete="true")
        if sample := next((item for item in found if item.get("id") == id), None):
            return sample
        raise self.problem(_("There is no such sample, or this user may not see it."), id)

    def state_of(self, sample: Item) -> str:
        """An invalid sample stays so when it is dispatched."""
        if (state := str(sample["review_state"])) != "dispatched":
            return state
        history = self.get(sample["uid"], workflow="true")["workflow_info"][0]["review_history"]
        before = [each["review_state"] for each in history if each["review_state"] != state][-1:]
        return str(before[0]) if before and before[0] in ("invalid", "cancelled", "rejected") else state

    def samples_in(self, state: str) -> list[Item]:
        """In brief, and without partitions, which count with their sample."""
        found = self.search("analysisrequest", review_state=state, sort_on="id")
        return [
            each for each in found if each.get("review_state") == state and not each.get("getRawParentAnalysisRequest")
        ]

    def _descends(self, partition: Item, sample: Item) -> bool:
        for _level in range(_DEEPEST_PARTITION):
            parents = references(partition.get("ParentAnalysisRequest"))
            if not parents or sample["uid"] in parents:
                return bool(parents)
            partition = self.get(parents[0])
        return False

    def contents(self, sample: Item) -> tuple[list[Item], list[Item]]:
        """Its partitions that hold analyses, and every analysis of it and of them."""
        found = list(self.search("analysis", getAncestorsUIDs=sample["uid"], complete="true"))
        holders = dict.fromkeys(each["parent_uid"] for each in found if each["parent_uid"] != sample["uid"])
        partitions = [each for each in map(self.get, holders) if self._descends(each, sample)]
        own = {each["uid"] for each in (sample, *partitions)}
        return partitions, [each for each in found if each["parent_uid"] in own]

    def attachments(self, holder: Item) -> list[Item]:
        return [self.get(uid) for uid in references(holder.get("Attachment"))]

    def download(self, attachment: Item) -> bytes:
        path = "/".join(attachment["path"].split("/")[2:])
        return self.read(f"{self.url}/{path}/at_download/AttachmentFile")

    def check_role(self, sample: Item) -> None:
        """The API would let a clerk attach to a verified sample, which SENAITE's own pages do not."""
        roles = set(self.get("users/current")["items"][0]["roles"])
        is_clerk = "LabClerk" in roles and sample["review_state"] != "verified"
        # A role of the site's own may be enough, and `try_writing` finds out.
        if not (is_clerk or roles & _MANAGERS or roles - _NOT_FOR_WRITING):
            text = _(
                "This user may not attach a report to this sample, so nothing was written. Use a login with the role LabManager."
            )
            raise self.problem(text, sample["id"], Forbidden)

    def try_writing(self, sample: Item) -> None:
        """Sets both fields to what they are, so that a refusal comes before anything is made."""
        self.swap_attachments(sample, (), (), Remarks="")

    def _left_behind(self, sample: Item, keys: str) -> Item | None:
        query = {"path": sample["parent_path"], "depth": 1, "sort_on": "created", "sort_order": "descending"}
        recent = islice(self.search("attachment", **query, complete="true"), 4 * PAGE)
        ours = (each for each in recent if each.get("AttachmentKeys") == keys and name_of(each))
        return next((each for each in ours if each.get("parent_uid") == sample["parent_uid"]), None)

    def upload(self, sample: Item, file: File, keys: str) -> Item:
        """A create that answered with an error may still have left its object, so that is looked for first."""
        body = {"portal_type": "Attachment", "parent_uid": sample["parent_uid"], "filename": file.name}
        content = base64.b64encode(file.data).decode()
        return patiently(
            lambda: (
                self._left_behind(sample, keys)
                or self.post("create", **body, AttachmentKeys=keys, AttachmentFile=content)
            )
        )

    def set_aside(self, attachment: Item, keys: str) -> None:
        patiently(lambda: self.post(f"update/{attachment['uid']}", RenderInReport=False, AttachmentKeys=keys))

    def swap_attachments(self, sample: Item, remove: Collection[str], add: Collection[str], **more: str) -> None:
        def attempt() -> None:
            # The update replaces the whole list, so it is read again just before.
            held = [uid for uid in references(self.get(sample["uid"]).get("Attachment")) if uid not in remove]
            self.post(f"update/{sample['uid']}", Attachment=list(dict.fromkeys([*held, *add])), **more)

        patiently(attempt)

    def remark(self, sample: Item, lines: Collection[str]) -> None:
        """Each post adds a remark, so one is sent again only if the first did not arrive."""
        markup = "<p>" + "<br/>".join(map(html.escape, lines)) + "</p>"
        before = len(remarks_of(sample))

        def attempt() -> None:
            now = remarks_of(self.get(sample["uid"]))
            if not any(all(line in remark for line in lines) for remark in now[: len(now) - before]):
                self.post(f"update/{sample['uid']}", Remarks=markup)

        patiently(attempt)
