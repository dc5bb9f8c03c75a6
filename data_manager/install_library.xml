<tool id="kovats_install_library" name="Install a retention index library" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT" tool_type="manage_data">
    <description>for all users of the kovats tools</description>
    <macros>
        <import>macros.xml</import>
        <!-- An id that nobody typed ends in a few random letters, so that it replaces no other library. -->
        <token name="@ENTRY@"><![CDATA[#import json, re
#set $shown = str($display_name or '') or ' '.join(re.findall(r'[\w.()-]+', $files[0].unsanitized.name))
#set $value = str($library_id or '') or '_'.join(re.findall('[A-Za-z0-9]+', $shown) + [$out_file.unsanitized.dataset.uuid.hex[:6]])
]]></token>
    </macros>
    <expand macro="requirements">
        <expand macro="structure_requirements"/>
    </expand>
    <expand macro="required_files"/>
    <command detect_errors="exit_code"><![CDATA[
@ENTRY@
mkdir -p '$out_file.extra_files_path' &&
@KOVATS@ library
#for $file in $files
    '$file'
#end for
@FINISH@ &&
mv output '$out_file.extra_files_path/${value}.tsv' &&
cp '$entry' '$out_file'
    ]]></command>
    <expand macro="form" datasets="files">
        <configfile name="entry"><![CDATA[@ENTRY@${json.dumps({'data_tables': {'kovats_libraries': [{'value': $value, 'name': $shown, 'path': $value + '.tsv'}]}})}]]></configfile>
    </expand>
    <inputs>
        <param name="files" type="data" format="data" multiple="true" label="Library files" help="Anything that 'Build a library' reads. Several are merged."/>
        <param name="library_id" type="text" optional="true" label="Id" help="Saved workflows refer to it, so give a changed library a new one. If empty, a new one is made from the name.">
            <validator type="regex" message="Use letters, digits and underscores.">^[A-Za-z0-9_]{1,60}$</validator>
            <validator type="value_not_in_data_table" table_name="kovats_libraries" metadata_column="value" message="This id is taken."/>
        </param>
        <param name="display_name" type="text" optional="true" label="Name shown to users" help="If empty, the name of the first file.">
            <validator type="regex" message="Use letters, digits, spaces and . , ( ) _ -">^[A-Za-z0-9 .,()_-]{1,100}$</validator>
        </param>
        <expand macro="phase" optional="true" help="Needed for values whose file does not say."/>
    </inputs>
    <outputs>
        <data name="out_file" format="data_manager_json"/>
    </outputs>
    <tests>
        <test expect_num_outputs="1">
            <param name="files" value="terpenes.msp"/>
            <param name="library_id" value="terpenes"/>
            <param name="display_name" value="Terpene spectra"/>
            <param name="phase" value="DB-5"/>
            <output name="out_file">
                <assert_contents>
                    <has_text text="terpenes.tsv"/>
                </assert_contents>
            </output>
        </test>
        <test expect_num_outputs="1">
            <param name="files" value="standards.tsv"/>
            <param name="phase" value="DB-5"/>
            <output name="out_file">
                <assert_contents>
                    <has_text_matching expression="standards_tsv_\w{6}\.tsv"/>
                </assert_contents>
            </output>
        </test>
    </tests>
    <help format="markdown"><![CDATA[
Checks and merges library files, and adds the result to the `kovats_libraries` data table. Users then find it under
*Which library?* in *Match to a library*, *Verify names* and the other tools that use a library.

Install only what your licence lets every user of this server use.
    ]]></help>
    <expand macro="citations"/>
    <expand macro="creator"/>
</tool>
