// Pipelines that include this module of 0.4.0 depend on its inputs, so it stays as it was. Use ../search.
process ABELRUN_SCAN {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(sequences, stageAs: 'input/*', arity: '1..*'), path(regions, stageAs: 'regions/*')
    val with_report

    output:
    tuple val(meta), path("${prefix}.bed.gz"), emit: bed
    tuple val(meta), path("${prefix}.bed.gz.{tbi,csi}"), emit: index
    tuple val(meta), path("${prefix}.stats.json"), emit: stats
    tuple val(meta), path("${prefix}.html"), emit: report, optional: true
    path 'versions.yml', emit: versions

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: "${meta.id}"
    """
    abelrun ${task.ext.command ?: 'scan'} \\
        ${args} \\
        --threads ${task.cpus} \\
        ${regions ? "--regions-file ${regions}" : ''} \\
        --output ${prefix}.bed.gz \\
        --index \\
        --stats ${prefix}.stats.json \\
        ${with_report ? "--report ${prefix}.html" : ''} \\
        ${sequences}

    cat <<-END_VERSIONS > versions.yml
    "${task.process}":
        abelrun: \$(abelrun --version | sed -n 's/^abelrun //p')
    END_VERSIONS
    """

    stub:
    prefix = task.ext.prefix ?: "${meta.id}"
    """
    abelrun ${task.ext.command ?: 'scan'} --output ${prefix}.bed.gz --index --stats ${prefix}.stats.json \\
        ${with_report ? "--report ${prefix}.html" : ''} /dev/null

    cat <<-END_VERSIONS > versions.yml
    "${task.process}":
        abelrun: \$(abelrun --version | sed -n 's/^abelrun //p')
    END_VERSIONS
    """
}
