# shellcheck shell=bash
# Bash completion for abelrun. With no word to offer, bash completes file names.
_abelrun() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
    local every="-s --min-score -k --min-copies -l --min-length --anchored --alphabet --letters
        --skip-masked -r --region -R --regions-file -o --output --stats --report -t --threads
        --engine -q --quiet --progress -h --help --version"
    local by_vector="-v --vector -m --motif --both-strands" by_period="-p --period --all"
    local listing="-O --format --window --header --index"

    case $previous in
    -O | --format) words="bed bed12 tsv gff3 regions bedgraph" ;;
    --engine) words="auto paper portable avx2 avx512 neon" ;;
    --alphabet) words="dna protein" ;;
    --color) words="auto always never" ;;
    *)
        case $COMP_CWORD:${COMP_WORDS[1]}:$current in
        1:*) words="scan find show mask --help --version" ;;
        *:scan:-*) words="$every $by_period $listing" ;;
        *:find:-*) words="$every $by_vector $listing" ;;
        *:show:-*) words="$every $by_vector $by_period --full --color" ;;
        *:mask:-*) words="$every $by_vector $by_period --hard" ;;
        esac
        ;;
    esac
    # shellcheck disable=SC2207 # macOS's bash has no mapfile
    COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _abelrun abelrun
