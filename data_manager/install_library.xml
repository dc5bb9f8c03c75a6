<tool id="kovats_install_library" name="Install a retention index library" version="@TOOL_VERSION@+galaxy@VERSION_SUFFIX@" profile="@PROFILE@" license="MIT" tool_type="manage_data">
    <description>for all users of the kovats tools</description>
    <macros>
        <import>macros.xml</import>
    </macros>
    <expand macro="requirements">
        <expand macro="structure_requirements"/>
    </expand>
    <expand macro="required_files"/>
    <command detect_errors="exit_code"><![CDATA[
mkdir -p '$out_file.extra_files_path' &&
@KOVATS@ library
#for $file in $files
    '$file'
#end for
@FINISH@ &&
mv result '$out_file.extra_files_path/${library_id}.tsv' &&
cp '$entry' '$out_file'
    ]]></command>
    <expand macro="form" datasets="files">
        <configfile name="entry">{"data_tables": {"kovats_libraries": [{"value": "$library_id", "name": "$display_name", "path": "${library_id}.tsv"}]}}</configfile>
    </expand>
    <inputs>
        <param name="files" type="data" format="data" multiple="true" label="Library files" help="Anything that 'Build a library' reads. Several are merged."/>
        <param name="library_id" type="text" optional="false" label="Id" help="Saved workflows refer to it, so give a changed library a new one.">
            <validator type="regex" message="Use letters, digits and underscores.">^[A-Za-z0-9_]{1,60}$</validator>
            <validator type="value_not_in_data_table" table_name="kovats_libraries" metadata_column="value" message="This id is taken."/>
        </param>
        <param name="display_name" type="text" optional="false" label="Name shown to users">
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
    </tests>
    <help format="markdown"><![CDATA[
Checks and merges library files, and adds the result to the `kovats_libraries` data table. Users then find it under
*Which library?* in *Match to a library*, *Verify names* and *Predict retention times*.

Install only what your licence lets every user of this server use.
    ]]></help>
    <expand macro="citations"/>
    <expand macro="creator"/>
</tool>
