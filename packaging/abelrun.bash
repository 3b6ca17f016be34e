# shellcheck shell=bash
# Bash completion for abelrun. With no word to offer, bash completes file names.
_abelrun() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words=
    local any="-r --region -R --regions-file -o --output --report -t --threads --engine -q --quiet
        --progress -h --help --version"
    local every="$any -s --min-score -k --min-copies -l --min-length --alphabet --letters
        --skip-masked --stats --kind"
    local by_motif="-m --motif --both-strands" by_period="-p --period --all"
    local of_loci="--exact --min-identity --library --partial"
    local reading="--shuffle --keep-pairs --control --seed --reference"
    local viewing="$by_motif $by_period $of_loci -v --vector --anchored --background --loci
        --reversals --spacer --add"
    local tables="-O --format --add --header --index --min-mapq --exclude-flags"
    local listing="$tables --window --gap --aligned $reading"

    case $previous in
    -O | --format)
        words="bed bed12 tsv gff3 regions bedgraph records copies arrays ends trf trf-dat"
        [ "${COMP_WORDS[1]}" != measure ] || words="tsv summary alleles vcf"
        ;;
    --add)
        case ${COMP_WORDS[1]} in
        scan | find) words="sequence distinct kind" ;;
        show | mask) words=kind ;;
        *) words="sequence distinct pure structure substitutions insertions deletions higher_order family
            family_strand" ;;
        esac
        ;;
    --engine) words="auto paper portable avx2 avx512 neon" ;;
    --background) words="fitted own" ;;
    --alphabet) words="dna protein" ;;
    --kind) words="tandem shuffled mirror inverted exact composition" ;;
    --color) words="auto always never" ;;
    *)
        case $COMP_CWORD:${COMP_WORDS[1]}:$current in
        1:*) words="loci measure reversals scan find show mask --help --version" ;;
        *:loci:-*) words="$every $listing $by_period $by_motif $of_loci --candidates --families --reach" ;;
        *:measure:-*) words="$any $tables --reference --one-based --haploid" ;;
        *:reversals:-*) words="$every $listing $by_period --min-identity --spacer --exact" ;;
        *:scan:-*) words="$every $listing $by_period --anchored --background" ;;
        *:find:-*) words="$every $listing $by_motif -v --vector --anchored --background" ;;
        *:show:-*) words="$every $viewing $reading --full --color" ;;
        *:mask:-*) words="$every $viewing --hard --unmask" ;;
        esac
        ;;
    esac
    # shellcheck disable=SC2207 # macOS's bash has no mapfile
    COMPREPLY=($(compgen -P "${current%"${current##*,}"}" -W "$words" -- "${current##*,}"))
}
complete -o default -F _abelrun abelrun
