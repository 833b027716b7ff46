"""Creates the analysis services and the logins that the live SENAITE test uses. SENAITE runs this under Python 2.7."""

portal, api = globals()["portal"], globals()["api"]
services = portal.bika_setup.bika_analysisservices
category = portal.setup.analysiscategories.objectValues()[0]
existing = [service.getKeyword() for service in services.objectValues()]
READINGS = [phase + "_" + name for phase in ("first", "last") for name in ("time", "hc", "pressure", "temperature")]

for keyword, unit, interims in (
    ("HOT_SOAK", "g", READINGS),
    ("DIURNAL", "g", READINGS),
    ("TOTAL", "g", []),
    ("RON", "", []),
    ("SULFUR", "mg/kg", []),
    ("SULFUR_BAND", "mg/kg", []),
):
    if keyword not in existing:
        service = api.create(services, "AnalysisService", title=keyword, Keyword=keyword, Unit=unit, Category=category)
        service.setInterimFields(
            [{"keyword": name, "title": name, "value": "", "unit": "", "result_type": "string"} for name in interims]
        )
        service.setPrecision(3)
        if keyword == "SULFUR_BAND":
            service.setResultType("select")
            service.setResultOptions(
                [{"ResultValue": "1", "ResultText": "5"}, {"ResultValue": "2", "ResultText": "500"}]
            )
            service.setInterimFields(
                [{"keyword": "ron", "title": "RON", "value": "", "choices": "96:88|97:96.5", "result_type": "select"}]
            )
        else:
            service.setDetectionLimitSelector(True)
            service.setAllowManualDetectionLimit(True)
        service.reindexObject()

for name, group in (("analyst", "Analysts"), ("clerk", "LabClerks"), ("manager", "LabManagers")):
    if not portal.acl_users.getUserById(name):
        portal.acl_users.userFolderAddUser(name, name, ["Member"], [])
        portal.portal_groups.addPrincipalToGroup(name, group)
