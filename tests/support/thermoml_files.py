"""Writes small ThermoML files. A quantity is a name, (name, phase) or (name, phase, compound)."""


def _parts(quantity, phase_tag):
    name, phase, compound = (*((quantity,) if isinstance(quantity, str) else quantity), "", "")[:3]
    whose = f"<RegNum><nOrgNum>{compound}</nOrgNum></RegNum>" if compound else ""
    return name, f"<{phase_tag}>{phase}</{phase_tag}>" if phase else "", whose


def data_set(components, phases, measured, variables, rows, constraints=None, expanded=None):
    """Each row has the variables' values, and then the property's."""
    text = "".join(
        f"<Component><RegNum><nOrgNum>{k}</nOrgNum></RegNum></Component>" for k in components
    )
    name, phase, whose = _parts(measured, "ePropPhase")
    text += f"""<Property><nPropNumber>1</nPropNumber><Property-MethodID><PropertyGroup><Group>
        <ePropName>{name}</ePropName></Group></PropertyGroup>{whose}</Property-MethodID>
        <PropPhaseID>{phase}</PropPhaseID><ePresentation>Direct value, X</ePresentation>
        <CombinedUncertainty><nCombUncertAssessNum>1</nCombUncertAssessNum>
        <nCombUncertLevOfConfid>95</nCombUncertLevOfConfid></CombinedUncertainty></Property>"""
    text += "".join(f"<PhaseID><ePhase>{phase}</ePhase></PhaseID>" for phase in phases)
    for quantity, value in (constraints or {}).items():
        name, phase, whose = _parts(quantity, "eConstraintPhase")
        text += f"""<Constraint><ConstraintID><ConstraintType><eKind>{name}</eKind>
            </ConstraintType>{whose}</ConstraintID><ConstraintPhaseID>{phase}</ConstraintPhaseID>
            <nConstraintValue>{value}</nConstraintValue></Constraint>"""
    for k, quantity in enumerate(variables, start=1):
        name, phase, whose = _parts(quantity, "eVarPhase")
        text += f"""<Variable><nVarNumber>{k}</nVarNumber><VariableID><VariableType>
            <eKind>{name}</eKind></VariableType>{whose}</VariableID>
            <VarPhaseID>{phase}</VarPhaseID></Variable>"""
    doubt = f"""<CombinedUncertainty><nCombUncertAssessNum>1</nCombUncertAssessNum>
        <nCombExpandUncertValue>{expanded}</nCombExpandUncertValue></CombinedUncertainty>"""
    for *state, value in rows:
        text += "\n<NumValues>" + "".join(
            f"<VariableValue><nVarNumber>{k}</nVarNumber><nVarValue>{v}</nVarValue></VariableValue>"
            for k, v in enumerate(state, start=1)
        )
        text += f"<PropertyValue><nPropNumber>1</nPropNumber><nPropValue>{value}</nPropValue>"
        text += f"{doubt if expanded else ''}</PropertyValue></NumValues>"
    return f"<PureOrMixtureData>{text}</PureOrMixtureData>\n"


def document(compounds, *sets):
    described = "".join(
        f"<Compound><RegNum><nOrgNum>{k}</nOrgNum></RegNum>"
        f"<sCommonName>{name}</sCommonName></Compound>"
        for k, name in enumerate(compounds, start=1)
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
        <DataReport xmlns="http://www.iupac.org/namespaces/ThermoML"><Citation>
        <sAuthor>Doe, J.[Jane]</sAuthor><sPubName>J. Examples</sPubName><yrPubYr>2001</yrPubYr>
        <sDOI>10.1000/182</sDOI></Citation>{described}{"".join(sets)}</DataReport>"""
