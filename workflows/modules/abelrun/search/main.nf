process ABELRUN_SEARCH {
    tag "${meta.id}"
    label 'process_low'

    input:
    tuple val(meta), path(sequences, stageAs: 'input/*', arity: '1..*'), path(index, stageAs: 'input/*'), path(regions, stageAs: 'regions/*')
    tuple val(meta2), path(fasta, stageAs: 'reference/*'), path(fai, stageAs: 'reference/*')
    val command
    val with_report

    output:
    tuple val(meta), path("${prefix}.bed.gz"), emit: bed
    tuple val(meta), path("${prefix}.bed.gz.{tbi,csi}"), emit: index
    tuple val(meta), path("${prefix}.stats.json"), emit: stats
    tuple val(meta), path("${prefix}.html"), emit: report, optional: true
    tuple val("${task.process}"), val('abelrun'), eval("abelrun --version | sed -n 's/^abelrun //p'"), topic: versions, emit: versions_abelrun

    when:
    task.ext.when == null || task.ext.when

    script:
    def args = task.ext.args ?: ''
    prefix = task.ext.prefix ?: "${meta.id}"
    """
    abelrun ${command} \\
        ${args} \\
        --threads ${task.cpus} \\
        ${fasta ? "--reference ${fasta}" : ''} \\
        ${regions ? "--regions-file ${regions}" : ''} \\
        --output ${prefix}.bed.gz \\
        --index \\
        --stats ${prefix}.stats.json \\
        ${with_report ? "--report ${prefix}.html" : ''} \\
        ${sequences}
    """

    stub:
    prefix = task.ext.prefix ?: "${meta.id}"
    """
    abelrun ${command} --output ${prefix}.bed.gz --index --stats ${prefix}.stats.json \\
        ${with_report ? "--report ${prefix}.html" : ''} /dev/null
    """
}
