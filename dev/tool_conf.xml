<!-- The tool panel of the local Galaxy, in working order. -->
<toolbox>
    <label id="read" text="1. Read your files"/>
    <tool file="$galaxy/data_source/upload.xml"/>
    <tool file="$kovats/import.xml"/>
    <label id="calibrate" text="2. From times to indices"/>
    <tool file="$kovats/ladder.xml"/>
    <tool file="$kovats/holdup.xml"/>
    <tool file="$kovats/index.xml"/>
    <label id="identify" text="3. Identify"/>
    <tool file="$kovats/verify.xml"/>
    <tool file="$kovats/match.xml"/>
    <label id="report" text="4. Report"/>
    <tool file="$kovats/report.xml"/>
    <label id="plan" text="Look up and plan"/>
    <tool file="$kovats/estimate.xml"/>
    <tool file="$kovats/predict.xml"/>
    <tool file="$kovats/library.xml"/>
    <tool file="$kovats/parameters.xml"/>
    <label id="tables" text="Work on tables"/>
    <tool file="$galaxy/stats/filtering.xml"/>
    <tool file="$galaxy/filters/sorter.xml"/>
    <tool file="$galaxy/filters/cutWrapper.xml"/>
    <tool file="$galaxy/filters/joiner.xml"/>
    <tool file="$galaxy/filters/remove_beginning.xml"/>
    <tool file="$galaxy/stats/grouping.xml"/>
</toolbox>
