"""SAM 2.1 tiny as the transformers library runs it, at any size of picture."""

from transformers import Sam2VideoConfig, Sam2VideoModel

NAME, REVISION = "facebook/sam2.1-hiera-tiny", "de431c4043854a71d8101e17995dfe596bf101a5"
MEAN, DEVIATION = (0.485, 0.456, 0.406), (0.229, 0.224, 0.225)


def load(side: int) -> Sam2VideoModel:
    config = Sam2VideoConfig.from_pretrained(NAME, revision=REVISION).to_dict()
    config["image_size"] = config["prompt_encoder_config"]["image_size"] = side
    config["vision_config"]["backbone_config"]["image_size"] = [side, side]
    config["vision_config"]["backbone_feature_sizes"] = [[side // step] * 2 for step in (4, 8, 16)]
    config["memory_attention_rope_feat_sizes"] = [side // 16] * 2
    model: Sam2VideoModel = Sam2VideoModel.from_pretrained(NAME, revision=REVISION, config=Sam2VideoConfig.from_dict(config))
    model.train(False)
    return model
