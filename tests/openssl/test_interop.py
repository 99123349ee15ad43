"""The system's openssl command with our provider, against libgcrypt and Node's own IDEA."""

import random
import subprocess
from pathlib import Path

import pytest
from conftest import BUILD, IV, KEY, OPENSSL_CONF, cli, gcrypt, mode_options, need, run, write

DATA = random.Random(2).randbytes(20_003)


def openssl(*words, **options):
    return run(need("openssl"), *words, env={"OPENSSL_CONF": need(OPENSSL_CONF)}, **options)


def node(script, stdin=b""):
    """Node has IDEA only if it was built with an OpenSSL of its own."""
    command = [need("node"), "--openssl-legacy-provider", "-e"]
    prelude = "const crypto = require('crypto'), fs = require('fs');"
    probe = "crypto.createCipheriv('idea-ecb', Buffer.alloc(16), null)"
    if subprocess.run([*command, prelude + probe], capture_output=True).returncode != 0:
        pytest.skip("this Node has no IDEA")
    return run(*command, prelude + script, stdin=stdin).stdout


def enc(mode, *words, stdin):
    return openssl("enc", f"-idea-{mode}", "-K", KEY, *([] if mode == "ecb" else ["-iv", IV]),
                   *words, stdin=stdin).stdout


def node_key(kind, cipher):
    """An encrypted private key in key.pem. Returns its public key."""
    return node(f"""
        const pair = crypto.generateKeyPairSync('ec', {{namedCurve: 'P-256'}});
        fs.writeFileSync('key.pem', pair.privateKey.export(
            {{type: '{kind}', format: 'pem', cipher: '{cipher}', passphrase: 'open sesame'}}));
        process.stdout.write(pair.publicKey.export({{type: 'spki', format: 'pem'}}));""")


@pytest.mark.parametrize("mode", ["ecb", "cbc", "cfb", "ofb"])
def test_openssl_enc_writes_what_libgcrypt_and_our_command_do(mode):
    cipher = enc(mode, stdin=DATA)
    assert cipher == gcrypt(mode, DATA, pad=mode in ("ecb", "cbc"))
    assert cipher == cli("encrypt", *mode_options(mode), stdin=DATA).stdout
    assert enc(mode, "-d", "-bufsize", 13, stdin=cipher) == DATA


@pytest.mark.parametrize("mode", ["cbc", "cfb", "ofb"])
def test_openssl_and_node_read_each_other(mode):
    def through_node(kind, data):
        return node(f"""
            const cipher = crypto.create{kind}iv(
                'idea-{mode}', Buffer.from('{KEY}', 'hex'), Buffer.from('{IV}', 'hex'));
            const body = cipher.update(fs.readFileSync(0));
            process.stdout.write(Buffer.concat([body, cipher.final()]));
            """, data)

    assert through_node("Decipher", enc(mode, stdin=DATA)) == DATA
    assert enc(mode, "-d", stdin=through_node("Cipher", DATA)) == DATA


def test_openssl_pkey_reads_a_pkcs8_key_that_node_wrote():
    public = node_key("pkcs8", "idea-cbc")
    assert "idea-cbc" in openssl("asn1parse", "-in", "key.pem").out
    found = openssl("pkey", "-in", "key.pem", "-passin", "pass:open sesame", "-pubout").stdout
    assert found == public


@pytest.mark.parametrize("mode", ["cbc", "cfb", "ofb"])
def test_the_example_decrypts_a_traditional_pem_key(mode):
    public = node_key("sec1", f"idea-{mode}")
    example = need(BUILD / "examples/decrypt_pem")
    assert f"DEK-Info: IDEA-{mode.upper()}" in Path("key.pem").read_text()
    plain = write("plain.pem", run(example, "key.pem", stdin=b"open sesame\n").stdout)
    assert openssl("pkey", "-in", plain, "-pubout").stdout == public
    assert "wrong" in run(example, "key.pem", stdin=b"guess\n", status=1).err


def test_the_configuration_keeps_the_default_provider_and_openssl_speed_runs():
    assert {"default", "ideaasip"} <= set(openssl("list", "-providers").out.split())
    assert "IDEA-CBC" in openssl("speed", "-seconds", 1, "-bytes", 1024, "-evp", "idea-cbc").out
