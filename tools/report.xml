<tool id="kovats_report" name="Report for a paper" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT">
    <description>with table, workbook and PDF</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="common" operation="operation_0337"/>
    <command detect_errors="exit_code"><![CDATA[
@HELPERS@
@KOVATS@ report --workbook '$workbook' --pdf '$pdf' --plot '$figure'
#for $table in $tables
    '$table'
#end for
#if $more.trace
    --trace '$more.trace'
#end if
$more.indexed_only
$given($more, 'tolerance min_probability')
$given($reading, 'decimal encoding')
@FINISH@
    ]]></command>
    <expand macro="form"/>
    <inputs>
        <param name="tables" type="data" format="data" multiple="true" label="Results" help="The output of 'Verify names' or 'Match to a library', for one sample, several, or a collection."/>
        <section name="wording" title="Names" expanded="true">
            <expand macro="text" argument="--sample-names" label="Sample names" help="One for each dataset, in order, separated by commas. If empty, the datasets' own names are used."/>
            <expand macro="text" argument="--title" label="Title"/>
        </section>
        <section name="more" title="More options" expanded="false">
            <param argument="--indexed-only" type="boolean" truevalue="--indexed-only" falsevalue="" label="Leave out peaks without an index?" help="Such as the solvent. They then do not count towards the area percentages."/>
            <param argument="--min-probability" type="float" min="0" max="1" value="0.5" label="Probability from which a candidate is named"/>
            <expand macro="number" argument="--tolerance" label="Align unknown peaks within (index units)" help="Leave empty for 4."/>
            <param argument="--trace" type="data" format="data" optional="true" label="Detector trace of the first sample" help="Without one, the figure draws each peak as a line."/>
        </section>
        <expand macro="reading"/>
    </inputs>
    <outputs>
        <expand macro="table_output" label="Compound table"/>
        <data name="workbook" format="xlsx" label="Report workbook from ${on_string}"/>
        <data name="pdf" format="pdf" label="Report PDF from ${on_string}"/>
        <data name="figure" format="png" label="Report figure from ${on_string}"/>
    </outputs>
    <tests>
        <!-- 945000 of 974600 is 96.96 % -->
        <test expect_num_outputs="4">
            <param name="tables" value="orange_indices.tsv"/>
            <section name="wording">
                <param name="sample_names" value="=oil $1"/>
            </section>
            <output name="output" ftype="tsv">
                <assert_contents>
                    <has_text_matching expression="area_percent =oil \$1"/>
                    <has_text_matching expression="Limonene\t\t1029\t.*\t96\.96\t"/>
                </assert_contents>
            </output>
            <output name="workbook" ftype="xlsx">
                <assert_contents>
                    <has_archive_member path="xl/worksheets/sheet1.xml"/>
                </assert_contents>
            </output>
            <output name="pdf" ftype="pdf">
                <assert_contents>
                    <has_size min="30000"/>
                </assert_contents>
            </output>
            <expand macro="png_assertions" name="figure"/>
        </test>
        <!-- No indices -->
        <test expect_failure="true" expect_exit_code="2">
            <param name="tables" value="orange_oil.csv"/>
            <assert_stderr>
                <has_text text="run the index tool first"/>
            </assert_stderr>
        </test>
    </tests>
    <help format="markdown"><![CDATA[
**Makes the table that goes into a paper.** @NO_PROOF@

**Input**

The results of *Verify names* or *Match to a library*. Samples are aligned by compound, and unknown peaks by index.

**Output**

- A table of compounds in elution order: measured and literature index, spread, verdict, area % for each sample, and
  numbered references.
- The same as a workbook, with every peak and every source on further sheets.
- A PDF with the annotated chromatogram, the difference from the library along the run, and a methods paragraph
  filled in from what the tables record.

**Example**

A peak with 945,000 of a sample's 974,600 area counts is listed with 96.96 %. A peak whose name was excluded is listed
as *Unknown*, with a note.

**Limits**

Area percentages use no response factors. The methods paragraph cannot know your instrument and oven programme: add them.
    ]]></help>
    <expand macro="citations"/>
    <expand macro="creator"/>
</tool>
